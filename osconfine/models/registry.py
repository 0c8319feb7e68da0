"""The models by name."""

from . import (
    aci440,
    benzaid2013,
    berradia2017,
    chastre2010,
    fahmy2010,
    karim2016,
    lam2003,
    lee2010,
    li2004,
    mander1988,
    mesbah2017,
    samaan1998,
    shirmohammadi2015,
    short_rules,
    teng2009,
    teng2014,
    yang2014,
)

MODELS = {
    model.name: model
    for model in (
        berradia2017.MODEL,
        benzaid2013.MODEL,
        li2004.MODEL,
        mesbah2017.MODEL,
        karim2016.MODEL,
        yang2014.MODEL,
        lee2010.MODEL,
        chastre2010.MODEL,
        teng2014.MODEL,
        shirmohammadi2015.MODEL,
        fahmy2010.MODEL,
        samaan1998.MODEL,
        teng2009.MODEL,
        lam2003.MODEL,
        aci440.MODEL,
        mander1988.MODEL,
        *short_rules.MODELS,
    )
}


def model_names() -> list[str]:
    """Every model's name."""
    return list(MODELS)
