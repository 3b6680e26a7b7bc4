"""Whatever mix of headers and cells arrives, guessing ends in a problem or in faults."""

import random

from osa.files import Dataset, load

HEADERS = (
    "Room,Name,ID,Area,Size,Floor,Level,Building,Type,Description,Capacity,Desks,Team,Headcount,Manager,"
    "Manager ID,Email,Status,End date,First name,Last name,Office,Days,Cost,Choice 1,From,To,Distance,Kind,"
    "Subject,Role,Xyz,,Ann Lee"
)
CELLS = [
    ["101", "102", "201", "202"],
    ["1", "2", "3", "0"],
    ["1-40", "2031-01-02", "02-Jan", "31/02/2020"],
    ["12.5", "9", "1,200", "14 m²"],
    ["Ann Lee", "Bo Roy", "CN=Ann Lee,OU=x", "Bo Roy (2)"],
    ["a@x.org", "b@x.org"],
    ["Active", "Left"],
    ["Office", "Stair"],
    ["", "n/a"],
    ["²", "9" * 400, "#REF!", "1e999", "(", "-"],
]


def random_table(rng):
    headers = rng.choices(HEADERS.split(","), k=rng.randint(1, 7))
    pools = [rng.choice(CELLS) + rng.choice(CELLS) * (rng.random() < 0.2) for _ in headers]
    rows = [
        [pool[i % len(pool)] if i % 5 else rng.choice(pool) for pool in pools]
        for i in range(rng.randint(0, 8))
    ]
    rows = [row[: rng.choice((1, 9, 9, 9, 9))] for row in rows]
    return "".join(";".join(row) + "\n" for row in [["Title"], headers, *rows]).encode()


def test_guessing_never_crashes_and_reads_the_same_once_stored():
    rng, roles = random.Random(0), set()
    for _ in range(120):
        dataset = load([(f"{n}.csv", random_table(rng) + b"%d\n" % n) for n in range(3)]).dataset
        assert Dataset.from_json(dataset.to_json()).reading.faults == dataset.reading.faults
        roles |= {table.layout.role for table in dataset.tables}
    assert {"rooms", "entities", None} <= roles
