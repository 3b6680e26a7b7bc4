"""What the samples are made of."""

import itertools
import random
from collections.abc import Iterator

from osa.files.values import Cell

Row = dict[str, Cell]
Tables = dict[str, list[Row]]

FIRST_NAMES = """Aisha Alan Amara Anders Anika Ben Carmen Chen Chloe Daniel Dev Elena Emeka Erin Farid Fiona
Gabriel Grace Hana Hugo Imogen Ines Isaac Jamal Joanna Jonas Kavya Kenji Lara Leo Lucía Malik Marta Mei Nadia
Niall Noor Olga Omar Paolo Priya Rafael Rosa Ruth Samir Sofia Tariq Tess Tomás Uma Viktor Wen Yusuf Zoë"""
LAST_NAMES = """Abbott Adeyemi Alvarez Baptiste Bell Bergström Brennan Castillo Chaudhry Costa Dalton Demir
Doyle Eriksen Farrow Fischer Gallagher Gupta Haddad Hartley Ibrahim Iyer Jansen Kaplan Kowalski Lindqvist Lowe
Marsh Mensah Moreau Nakamura Novak Okafor Osei Park Petrov Quinn Rahman Reyes Rossi Sandhu Sato Silva Tanaka
Thorne Usman Varga Walsh Whitlock Wu Yilmaz Young Zhang"""


def names(rng: random.Random) -> Iterator[str]:
    everyone = [" ".join(pair) for pair in itertools.product(FIRST_NAMES.split(), LAST_NAMES.split())]
    return iter(rng.sample(everyone, len(everyone)))


def wish(kind: str, subject: Cell, target: Cell = "", mode: str = "soft") -> Row:
    return {"kind": kind, "subject": subject, "target": target, "mode": mode}
