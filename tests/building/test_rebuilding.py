from tests.pdfs import pages_of


def test_a_late_student_and_a_reroll_leave_the_others_alone(course):
    course.build(engine="none")
    first = course.sheets()
    course.enrol("00001,Late Comer")
    assert "New: 00001" in course.build(engine="none").out
    assert course.sheets()[:3] == first
    course.build("--reroll", "00418", engine="none")
    assert [now == before for now, before in zip(course.sheets(), first, strict=False)] == [True, False, True]
    assert course.sheets()[1]["code"] in (course.out / "answers.csv").read_text()


def test_a_changed_exam_is_refused_and_force_keeps_the_old_key(course):
    course.build(engine="none")
    before = course.files()
    course.exam.write_text(course.exam.read_text().replace("for tests", "another seed"))
    ran = course.build(engine="none")
    assert (ran.status, course.files()) == (2, before)
    assert "--force" in ran.err
    assert course.build("--force", engine="none").status == 0
    assert course.files()["key.backup-1.json"] == before["key.json"] != course.files()["key.json"]


def test_force_on_an_unchanged_exam_keeps_a_rerolled_sheet(course):
    course.build(engine="none")
    course.build("--reroll", "00418", engine="none")
    before = course.files()
    course.build("--force", engine="none")
    assert course.files() == before


def test_a_damaged_key_is_never_overwritten(course):
    course.build(engine="none")
    damaged = (course.out / "key.json").read_bytes()[:-40]
    (course.out / "key.json").write_bytes(damaged)
    assert "damaged" in course.build(engine="none").err
    course.build("--force", engine="none")
    assert course.files()["key.backup-1.json"] == damaged


def test_answers_that_were_typed_in_survive(course):
    course.build(engine="none")
    table = course.out / "answers.csv"
    code = course.sheets()[0]["code"]
    filled = table.read_bytes().replace(f"{code},".encode(), f"{code},-12.5".encode())
    table.write_bytes(filled)
    course.enrol("00001,Late Comer")
    assert "answers_blank_1.csv" in course.build(engine="none").err
    assert table.read_bytes() == filled
    assert b"Late Comer" in course.files()["answers_blank_1.csv"]


def test_pages_that_no_longer_match_the_key_go(course):
    course.build("--solutions")
    course.build()
    assert "solutions.pdf" in course.files()
    assert "solutions.pdf" in course.build("--reroll", "00417").err
    assert "solutions.pdf" not in course.files()


def test_the_key_alone_prints_the_same_pages(course, gradekit, tmp_path):
    course.build("--solutions")
    (tmp_path / "key.json").write_bytes(course.files()["key.json"])
    assert gradekit("print", tmp_path, "--solutions", "--engine", "typst").status == 0
    for name in ("sheets.tex", "solutions.tex", "answers.csv"):
        assert (tmp_path / name).read_bytes() == course.files()[name]
    assert pages_of(tmp_path / "sheets.pdf") == pages_of(course.out / "sheets.pdf")
