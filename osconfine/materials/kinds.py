"""The materials by name, and what each may do past the ultimate strain."""

from typing import Any

from . import asd_concrete, concrete01, concrete02, concrete04, hysteretic, multilinear, paired, twin

KINDS: dict[str, Any] = {
    "ElasticMultiLinear": multilinear,
    twin.KIND: twin,
    paired.KIND: paired,
    "Hysteretic": hysteretic,
    "Concrete01": concrete01,
    "Concrete02": concrete02,
    "Concrete04": concrete04,
    "ASDConcrete1D": asd_concrete,
}
AFTER = {
    "fail": "fails for good",
    "hold": "holds its last stress",
    "drop": "drops to the tie-confined curve",
    "soften": "softens to a stress of {residual_stress:.4g}, reached at a strain of {residual_strain:.4g}",
}
