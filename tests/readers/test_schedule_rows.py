"""What a schedule's row hands to the functions that analyse it."""

import osconfine as oc

TABLE = """id,diameter,concrete_strength,wrap_layers,wrap_thickness,wrap_modulus,wrap_strength,length,axial_load,hinges
wrapped,400,30,3,0.167,240000,4300,3000,900000,both
sheet,400,30,0,0.167,240000,4300,3000,0,
part of a sheet,400,30,0,0.167,,,,900000,end
bare,400,30,,,,,,,
"""


def rows_of(tmp_path):
    path = tmp_path / "rows.csv"
    path.write_text(TABLE)
    return oc.read_schedule(path)


def test_the_loading_leaves_out_what_the_row_lacks_and_is_a_cantilever_by_default(tmp_path):
    assert [row.loading for row in rows_of(tmp_path).values()] == [
        {"length": 3000, "axial_load": 900e3, "hinges": "both"},
        {"length": 3000, "axial_load": 0, "hinges": "start"},
        {"axial_load": 900e3, "hinges": "end"},
        {"hinges": "start"},
    ]


def test_a_row_of_no_layers_keeps_its_frp_beside_a_bare_column(tmp_path):
    rows = rows_of(tmp_path)
    sheet = {"thickness": 0.167, "modulus": 240e3, "strength": 4300}
    assert [row.wrap for row in rows.values()] == [oc.Wrap(layers=3, **sheet), oc.Wrap(layers=1, **sheet), None, None]
    assert rows["sheet"] == oc.ScheduleRow(rows["bare"].column, 3000, 0)
