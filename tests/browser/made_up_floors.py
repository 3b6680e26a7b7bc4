"""A made-up building as a planner brings it: a DXF drawing, a room list and a staff list."""

import io

import ezdxf
from made_up_data import as_csv

WIDTH, DEPTH, CORRIDOR = 4, 5, 2


def drawn_building(rooms, across):
    """(name, bytes) for each file. Floor 1 is drawn, in rows along corridors. Floor 2 is one undrawn room.

    Today, Person N sits alone in room 1001 + N.
    """
    drawing = ezdxf.new(units=ezdxf.units.M)
    sheet, ids = drawing.modelspace(), [str(1001 + n) for n in range(rooms)]
    for n, id in enumerate(ids):
        row, column = divmod(n, across)
        x, y = column * WIDTH, row * DEPTH + (row + 1) // 2 * CORRIDOR
        corners = [(x, y), (x + WIDTH, y), (x + WIDTH, y + DEPTH), (x, y + DEPTH)]
        sheet.add_lwpolyline(corners, close=True, dxfattribs={"layer": "ROOMS"})
        sheet.add_text(id, height=0.3, dxfattribs={"layer": "NUMBERS", "insert": (x + 1, y + 2)})
    drawing.write(text := io.StringIO())
    room_list = [("room", "area", "floor"), *((id, WIDTH * DEPTH, 1) for id in ids), ("2001", 20, 2)]
    staff = [(f"Person {n}", 8 + n % 11, f"Team {n // 25 + n % 2}", id) for n, id in enumerate(ids)]
    return [
        ("Floor 1.dxf", text.getvalue().encode()),
        ("rooms.csv", as_csv(room_list)),
        ("staff.csv", as_csv([("name", "size", "group", "current room"), *staff])),
    ]
