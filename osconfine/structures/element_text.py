"""What the fibre member and the lumped member share: their text for OpenSeesPy and for Tcl."""

from ..basics.display import Result
from ..opensees import script


class Element(Result):
    """One force-based element. A subclass gives its `commands`, and the `_header` that names their origin."""

    def commands(
        self, tag: int, start_node: int, end_node: int, transformation: int, *, material_tag: int | None = None
    ) -> list[script.Command]:
        raise NotImplementedError

    def _header(self) -> list[str]:
        raise NotImplementedError

    def to_python(
        self, tag: int, start_node: int, end_node: int, transformation: int, *, material_tag: int | None = None
    ) -> str:
        """Return the OpenSeesPy lines, under a comment that names their origin.

        Parameters
        ----------
        tag, start_node, end_node, transformation, material_tag : int
            As for `commands`.

        Returns
        -------
        str
        """
        commands = self.commands(tag, start_node, end_node, transformation, material_tag=material_tag)
        return script.comment(self._header()) + script.python(commands)

    def to_tcl(
        self, tag: int, start_node: int, end_node: int, transformation: int, *, material_tag: int | None = None
    ) -> str:
        """Return the Tcl commands, under a comment that names their origin.

        Parameters
        ----------
        tag, start_node, end_node, transformation, material_tag : int
            As for `commands`.

        Returns
        -------
        str
        """
        commands = self.commands(tag, start_node, end_node, transformation, material_tag=material_tag)
        return script.comment(self._header()) + script.tcl(commands)
