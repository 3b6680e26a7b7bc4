from osa.files import load, migration
from osa.ui.constraints.draft import Draft
from osa.ui.constraints.picks import Pick

ROOMS = b"Room,Floor,Desks\nA,1,3\nB,2,3\n"
STAFF = b"Name,Team,Role\nAnn,Sales,Lead\nBo,Sales,Clerk\nCy,Legal,Clerk\nDi,Legal,Lead\n"


def read(rule):
    rules = f"Constraint,Subject,Target\n{rule}\n".encode()
    return load([("rooms.csv", ROOMS), ("staff.csv", STAFF), ("rules.csv", rules)]).dataset


def kinds(dataset):
    return [rule.kind for rule in dataset.reading.listed]


def test_two_teams_are_beside_each_other_and_two_people_are_neighbours():
    assert kinds(read("beside,Sales,Legal")) == ["beside"]
    assert kinds(read("beside,Ann,Cy")) == ["adjacency"]


def test_next_to_between_teams_keeps_its_meaning_in_a_file_with_a_note():
    dataset = read("next to,Sales,Legal")
    assert kinds(dataset) == ["adjacency"]
    assert any("write 'beside'" in note for note in dataset.reading.notes)


def test_work_of_earlier_releases_keeps_the_meaning_that_beside_had():
    old = migration.decided(read("beside,Sales,Legal"), 2)
    assert kinds(old) == kinds(type(old).from_json(old.to_json())) == ["adjacency"]


def test_next_to_in_the_editor_is_beside_between_teams_alone():
    problem = read("beside,Sales,Legal").problem()

    def meant(subject, target):
        return Draft("adjacency", Pick(subject, False), targets=(target,)).rule(problem).kind

    assert meant("group: Sales", "group: Legal") == "beside"
    assert meant("group: Sales", "role: Clerk") == meant("Ann", "group: Legal") == "adjacency"
