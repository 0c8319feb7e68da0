"""The models by name."""

from . import (
    aci440,
    benzaid2013,
    berradia2017,
    chastre2010,
    cnr200,
    combined,
    ec2,
    ec8,
    fahmy2010,
    frp_ties,
    hoshikuma1997,
    karim2016,
    lam2003,
    lee2010,
    li2004,
    mander1988,
    mesbah2017,
    plain,
    razvi1999,
    saatcioglu1992,
    samaan1998,
    scott1982,
    shirmohammadi2015,
    short_rules,
    spoelstra1999,
    tbdy2018,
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
        frp_ties.MODEL,
        plain.MODEL,
        yang2014.MODEL,
        lee2010.MODEL,
        chastre2010.MODEL,
        teng2014.MODEL,
        spoelstra1999.MODEL,
        shirmohammadi2015.MODEL,
        fahmy2010.MODEL,
        samaan1998.MODEL,
        teng2009.MODEL,
        lam2003.MODEL,
        aci440.MODEL,
        cnr200.MODEL,
        tbdy2018.MODEL,
        mander1988.MODEL,
        combined.MODEL,
        scott1982.MODEL,
        saatcioglu1992.MODEL,
        razvi1999.MODEL,
        hoshikuma1997.MODEL,
        ec2.MODEL,
        ec8.MODEL,
        *short_rules.MODELS,
    )
}


def model_names() -> list[str]:
    """Return the name of every model in the package.

    Returns
    -------
    list of str
    """
    return list(MODELS)


# A column takes the first of these that describes it, where the user names no model or only one of wraps.
FOR_WRAPS = ("combined", "karim2016", "lam2003")
FOR_TIES = ("mander1988", "karim2016", "frp_ties")
UNCONFINED = "plain"
