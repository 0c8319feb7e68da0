"""Run a job in a fresh interpreter.

OpenSees keeps one global model, prints at exit, and can end the process. A plain subprocess keeps all that from the
caller, and unlike multiprocessing it needs no `__main__` guard and works from a notebook.
"""

import importlib
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from ..basics.errors import OpenSeesError
from .loader import load_opensees

_START = "import json, sys; sys.path[:] = json.loads(sys.argv[1]); from osconfine.opensees.worker import serve; serve()"


def run_each(job: Callable[..., Any], cases: Sequence[dict[str, Any]]) -> Iterator[Any]:
    """Yield `job(ops, **case)` for each case, from one child. Cases and results travel as JSON."""
    with tempfile.TemporaryFile("w+") as request, tempfile.TemporaryFile() as log:
        json.dump({"module": job.__module__, "job": job.__name__, "cases": cases}, request)
        request.seek(0)
        command = [sys.executable, "-P", "-c", _START, json.dumps([str(path) for path in sys.path])]
        with subprocess.Popen(command, stdin=request, stdout=subprocess.PIPE, stderr=log) as child:
            assert child.stdout is not None
            try:
                for _ in cases:
                    line = child.stdout.readline()
                    if not line.endswith(b"\n"):
                        status = child.wait()
                        log.seek(0)
                        said = log.read().decode(errors="replace").strip()[-600:]
                        raise OpenSeesError(f"the OpenSees process ended with status {status}: {said}")
                    yield json.loads(line)
            finally:
                child.kill()


def run(job: Callable[..., Any], **case: Any) -> Any:
    (result,) = run_each(job, [case])
    return result


def serve() -> None:
    request = json.load(sys.stdin)
    results = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)  # whatever OpenSees prints must stay out of the results
    try:
        ops = load_opensees()
    except OpenSeesError as error:
        sys.exit(str(error))
    job = getattr(importlib.import_module(request["module"]), request["job"])
    for case in request["cases"]:
        ops.wipe()
        print(json.dumps(job(ops, **case)), file=results, flush=True)
