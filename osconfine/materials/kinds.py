"""The materials by name, and what each may do past the ultimate strain."""

from . import (
    asd_concrete,
    concrete01,
    concrete01_hysteretic,
    concrete02,
    concrete04,
    frp_confined,
    hysteretic,
    multilinear,
    two_concrete01,
)
from .kind import MaterialKind

_MODULES = (
    multilinear,
    two_concrete01,
    concrete01_hysteretic,
    hysteretic,
    concrete01,
    concrete02,
    concrete04,
    asd_concrete,
    frp_confined,
)

KINDS: dict[str, MaterialKind] = {module.KIND.name: module.KIND for module in _MODULES}
AFTER = {
    "fail": "fails permanently",
    "hold": "holds its last stress",
    "drop": "drops to the tie-confined curve",
    "soften": "softens to a stress of {residual_stress:.4g}, reached at a strain of {residual_strain:.4g}",
}
