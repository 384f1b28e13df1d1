"""Small templates and classes whose answers are easy to work out by hand."""

from gradekit.exams.key.model import Student

MINE = 'seed = "s"\n[[problems]]\ntemplate = "mine.toml"\n'
TIP_ASKS = '{ quantity = "reaction_moment", at = 0 }, { quantity = "deflection", at = "L" }'


def cantilever(vary="L = { from = 2, to = 9 }\nP = { from = 10, to = 90 }", top="", asks=TIP_ASKS, beam=""):
    return (
        f'{top}\nask = [{asks}]\n[vary]\n{vary}\n[beam]\nlength = "L"\n{beam}\n'
        'supports = [{ type = "fixed", at = 0 }]\nloads = [{ type = "point", at = "L", value = "P" }]\n'
    )


def students(count):
    return [Student(f"{number:05}", f"Student {number}") for number in range(count)]


def first_problems(key):
    return [sheet.problems[0] for sheet in key.sheets]
