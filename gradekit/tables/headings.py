"""What a column holds, judged by its heading."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

HEADER_ROWS = 40

# Where a file has several columns of one role, the earlier heading here is preferred.
_HEADINGS = {
    "id": """id, sis user id, sis id, student id, student number, student no, student nr,
        student num, id number, org defined id, student id number, sid, matriculation number,
        matric no, matric number, matric, registration number, registration no, reg no, roll number,
        roll no, enrollment number, enrollment no, enrolment number, candidate number,
        university id, campus id, banner id, emplid, uin, uid, puid, id no, matrikelnummer,
        matrikelnr, matrikel, matr nr, id-nummer, numéro d'identification, numéro étudiant,
        numéro d'étudiant, n° étudiant, matricule, número de id, matrícula, matricola,
        número de identificação, codice identificativo, studentnummer, numer id, numer albumu,
        nr albumu, öğrenci no, индивидуальный номер,
        学号, 學號, 学籍番号, 学生番号, idナンバー, 학번, user id""",
    "other id": "integration id, identifier, kennung, identifiant, identificador",
    "username": """username, sis login id, login id, login, login name, netid, user, anmeldename,
        benutzername, nom d'utilisateur, nombre de usuario, usuario, gebruikersnaam, логин, 用户名,
        ユーザ名""",
    "email": """email, email address, student email, mail, e-mail-adresse, adresse de courriel,
        courriel, adresse e-mail, adresse mail, dirección de correo,
        dirección de correo electrónico, correo, correo electrónico, endereço de email,
        indirizzo email, e-mailadres, e-postadress, адрес электронной почты, 电子邮件, 电子邮件地址, 邮箱,
        メールアドレス, 이메일""",
    "name": """name, full name, student name, student, display name, sortable name, name of student,
        names, students, vollständiger name, nom complet, nombre completo, nome completo, étudiant,
        estudiante, alumno, naam, namn, navn, imię i nazwisko, ad soyad, фио, 姓名, 氏名, 名前, 이름, 성명""",
    "first name": """first name, given name, given names, forename, forenames, first, vorname,
        prénom, nombre, nombres, nome, voornaam, förnamn, fornavn, etunimi, imię, jméno,
        křestní jméno, имя, 名""",
    "last name": """last name, surname, family name, last, nachname, familienname, nom,
        nom de famille, apellido(s), apellido, sobrenome, apelido, cognome, achternaam, efternamn,
        etternavn, sukunimi, nazwisko, příjmení, фамилия, 姓, 姓氏""",
    "section": """section, sections, section names, section name, group, groups, class, tutorial,
        lab section, gruppe, gruppen, groupe, groupes, grupo, sección, turma, группа, 班级""",
    "sheet": "sheet, sheet code, code, sheet id, exam code",
    "attempt": "attempt, attempt number, attempt no, try, versuch, tentative, intento, tentativa",
    "finished": """completed, submitted, submitted at, completion time, attempt end, timestamp,
        time, date, date submitted, submission time, submission date, submitted on, end time,
        finished, beendet, abgeschlossen, zeitstempel, fertigstellungszeit, terminé, horodateur,
        horodatage, heure de fin, finalizado, marca temporal, hora de finalización,
        carimbo de data/hora, completato, завершено, отметка времени, タイムスタンプ, 时间戳记""",
    "started": """started, started on, start time, attempt start, begonnen, begonnen am, startzeit,
        commencé, commencé le, heure de début, comenzado, comenzado el, hora de inicio, iniciado em,
        iniziato, тест начат""",
    "state": "state, status, état, statut, estado, stato, состояние",
    "part": "part, part id, label, item, question id, question number, question no, q #",
    "problem": "problem, problem number, problem no",
    "question": "question, question text, q text",
    "answer": "answer, response, typed, student answer, value, antwort, réponse, respuesta",
    "aside": """points, max points, percent, total, total score, total points, score, grade, mark,
        marks, comment, comments, note, notes, remarks, feedback, quiz feedback, last modified time,
        institution, department, time taken, duration, elapsed time, last access, availability,
        end-of-line indicator, root account, role, middle name, phone, seat, room, grader, marker,
        no, nr""",
}
IDENTIFIERS = ("id", "username", "email", "other id")
NAMES = ("name", "first name", "last name")
IDENTITY = (*IDENTIFIERS, *NAMES, "sheet")

_POLITE = re.compile(
    r"^(please |what is |what's |enter |type |write |copy |the |your )+|\(.*\)|(?<=\D)\d$", re.IGNORECASE
)
_WHOSE = re.compile(r"\b(of|the|(student|candidate|learner)(['’]?s)?|legal|official)\b", re.IGNORECASE)
_TIME = re.compile(r"\d.{6,30}\d:\d\d.{0,12}")
_PART = re.compile(r"q?\d{1,2}[a-z]")


def folded_heading(text: str) -> str:
    """Reduce a heading to its letters and digits, without case or accents."""
    if not text.isascii():
        text = unicodedata.normalize("NFKD", text)
    return "".join(filter(str.isalnum, text.casefold()))


_ROLES = {
    folded_heading(heading): (role, rank)
    for role, headings in _HEADINGS.items()
    for rank, heading in enumerate(headings.split(","))
}


def is_email(cell: str) -> bool:
    return len(cell) < 200 and "@" in cell and bool(re.fullmatch(r"[^@\s,;:]+@[\w-]+\.[\w.-]+", cell))


def role_of(heading: str) -> str:
    """One of the roles above, or nothing. A form's "What is your student ID?" counts as "student id"."""
    return _ranked(heading)[0]


def name_role_within(heading: str) -> str:
    """The kind of name that some of a heading's words speak of, as in "STU_LAST_NAME"."""
    words = re.findall(r"[^\W_]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", heading[:120]))
    for runs in (map(" ".join, pairwise(words)), words):
        if roles := {role_of(run) for run in runs} & set(NAMES):
            halves = roles - {"name"}
            return halves.pop() if len(halves) == 1 else "name"
    return ""


def columns_by_role(header: Sequence[str]) -> dict[str, list[int]]:
    """The columns of each role that the header has, the preferred one first."""
    found: dict[str, list[int]] = {}
    for (role, _), index in sorted((_ranked(heading), index) for index, heading in enumerate(header)):
        if role:
            found.setdefault(role, []).append(index)
    return found


def find_header(rows: Sequence[Sequence[str]]) -> tuple[int, tuple[int, int]]:
    """Which of the first rows is the header, under any titles; and how many known and filled cells it has."""
    fits = [_fit(row) for row in rows[:HEADER_ROWS]]
    most_known = max(known for known, _ in fits)
    widest = max(filled for _, filled in fits)
    if most_known:
        index = fits.index(max(fits))
        if not _identifies(rows[index]):
            # A student's answers may look like labels, as "2a" does. The header is then above, and as wide.
            above = (n for n in range(index) if fits[n][0] > 1 and fits[n][1] >= fits[index][1])
            index = next((n for n in above if _identifies(rows[n])), index)
    else:
        index = next((index for index, (_, filled) in enumerate(fits) if 2 * filled > widest), 0)
    return index, fits[index]


def _fit(row: Sequence[str]) -> tuple[int, int]:
    cells = [cell for cell in row if cell.strip()]
    short = [cell for cell in cells[:100] if len(cell) < 80]
    # In a language whose headings are unknown, a state such as "Finished" must not pass for one.
    if any(is_email(cell) or _TIME.fullmatch(cell) for cell in short):
        return 0, len(cells)
    # In a title such as "Name:, Statics, Date:, 3 March", each label is followed by what it labels.
    labelled = {at for at, pair in enumerate(pairwise(short)) if _is_label_and_value(*pair)}
    known = sum(role_of(cell) not in ("", "aside") for at, cell in enumerate(short) if at not in labelled)
    labels = sum(bool(_PART.fullmatch(cell.strip().lower())) for cell in short)
    # One label alone may be a row of a long table.
    return known + (labels if known or labels > 1 else 0), len(cells)


def _identifies(row: Sequence[str]) -> bool:
    return any(role_of(cell) in IDENTITY for cell in row[:100])


def _is_label_and_value(first: str, second: str) -> bool:
    is_heading = second.rstrip().endswith(":") or role_of(second) or _PART.match(second.strip().lower())
    return first.rstrip().endswith(":") and not is_heading


@lru_cache(maxsize=4096)
def _ranked(heading: str) -> tuple[str, int]:
    if len(heading) > 120:
        return "", 0
    heading = heading.strip()
    if heading.lower().replace(" ", "") == "student#":
        heading = "student number"
    plain = _POLITE.sub("", heading.replace("_", " "))
    bare = _ROLES.get(folded_heading(plain)) or _ROLES.get(folded_heading(_WHOSE.sub("", plain)), ("", 0))
    return _ROLES.get(folded_heading(heading)) or (bare if bare[0] in (*IDENTITY, "section") else ("", 0))
