"""Which legacy code page a file is in, when it is not Unicode.

Statistics say little about a few names, so each candidate is judged by whether its words could be words.
"""

import re
from collections.abc import Container

# On a tie, the earlier one wins.
_LATIN = ("cp1252", "mac-roman", "cp1250", "cp1254", "cp850", "cp1257")
_SINGLE_BYTE = (*_LATIN, "cp1251", "cp1253")
# The bytes with which each one's everyday characters start, and the lowest with which they end.
_DOUBLE_BYTE: dict[str, tuple[Container[int], int]] = {
    "cp932": ({*range(0x81, 0x84), *range(0x88, 0x99)}, 0x40),
    "gbk": ({0xA1, 0xA3, *range(0xB0, 0xD8)}, 0xA1),
    "cp949": ({0xA1, *range(0xB0, 0xC9)}, 0xA1),
    "cp950": (range(0xA1, 0xC7), 0x40),
}
# The accented letters that one language has, and so one word may have together.
_ALPHABETS = """àâçéèêëîïôùûüÿœ áéíñóúüï áàâãçéêíóôõú àèéìòù äöüßé åäöé æøåé áðéíóúýþæö äõöüšž áčďéěíňóřšťúůýž
    áäčďéíĺľňóôŕšťúýž ąćęłńóśźż áéíóöőúüű ăâîşţ čćđšž âçğıi̇öşü ąčęėįšųūž āčēģīķļņšūž"""
_CYRILLIC_OR_GREEK = re.compile("[а-яёіїєґўђјљњћџ]{2,}|[α-ωάέήίόύώϊϋΐ]{2,}")
_SIGNS = "\xa0°±·×÷µ²³½¼¾ºª–—‘’´“”«»¿¡•‰…€£§"
_MISPLACED_SIGN = re.compile(
    r"\w[²³½¼¾±°ºª×÷§£€…“”«»¿¡•‰—–][a-zà-ž]|[a-zà-ž]{3}[²³¿¡]|^[£¾ª][a-z]|[^\x00-\x7f]{2}[±°²³½¼¾·×÷´§£µºª«»¿¡]"
)
_SAMPLE_BYTES, _SAMPLE_WORDS = 200_000, 400


def is_mostly_utf8(data: bytes) -> bool:
    """As when a line from an older program was pasted into a UTF-8 file."""
    text = _sample(data).decode(errors="replace")
    return 2 * text.count("\ufffd") < sum(not c.isascii() for c in text)


def with_stray_bytes(data: bytes) -> str:
    """UTF-8, with each byte that does not fit taken as cp1252."""
    strays = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(0x80, 0x100)}
    return data.decode(errors="surrogateescape").translate(strays)


def likeliest_code_page(data: bytes) -> str:
    sample = _sample(data)
    found = (word[:60] for word in re.findall(rb"[A-Za-z\x80-\xff]+", sample) if not word.isascii())
    words = list(dict.fromkeys(found))[:_SAMPLE_WORDS]
    odd: dict[str, float] = {
        name: sum(_is_odd(word.decode(name, "replace")) for word in words) for name in _SINGLE_BYTE
    }
    # One student's odd formula must not turn a Western file into something else.
    if odd["cp1252"] <= len(words) // 10:
        return "cp1252"
    odd |= {name: _odd_runs(sample, name) for name in _DOUBLE_BYTE}
    best = [name for name, count in odd.items() if count == min(odd.values())]
    if len(best) > 1 and best[0] not in _LATIN and len(words) > 5:
        from charset_normalizer import from_bytes

        if likeliest := from_bytes(sample, cp_isolation=best).best():
            return likeliest.encoding
    return best[0]


def _sample(data: bytes) -> bytes:
    first = re.search(rb"[\x80-\xff]", data)
    start = max(0, first.start() - 40) if first else 0
    return data[start : start + _SAMPLE_BYTES]


def _is_odd(word: str) -> bool:
    if _MISPLACED_SIGN.search(word) or any(not c.isalpha() and c not in _SIGNS for c in word):
        return True
    return not all(map(_is_a_word, re.split(f"[{_SIGNS}]", word)))


def _is_a_word(word: str) -> bool:
    if word.isascii():
        return True
    plain = re.sub("^(Ma?c|De|Le|La|Di)(?=[A-Z])|ß", "", word)
    if not (plain.isupper() or plain[1:] == plain[1:].lower()):
        return False
    if _CYRILLIC_OR_GREEK.fullmatch(word.lower()):
        return True
    accented = [c for c in word.lower() if not c.isascii()]
    mostly_plain = len(word) == 1 or 4 * len(accented) <= 3 * len(word)
    return mostly_plain and any(set(accented) <= set(alphabet) for alphabet in _ALPHABETS.split())


def _odd_runs(sample: bytes, name: str) -> float:
    """A rare character counts for its share of a word; a broken one, or one among Latin letters, for more."""
    starts, lowest_end = _DOUBLE_BYTE[name]
    runs = re.findall(r"(?<![A-Za-z])[A-Za-z]*[^\x00-\x7f]+[A-Za-z]*", sample.decode(name, "replace"))
    total = 0.0
    for run in list(dict.fromkeys(runs))[:_SAMPLE_WORDS]:
        pairs = [c.encode(name, "replace") for c in run if not c.isascii()]
        if "\ufffd" in run or len(pairs) == 1 < len(run):
            total += 2
        else:
            total += sum(len(p) < 2 or p[0] not in starts or p[1] < lowest_end for p in pairs) / len(pairs)
    return total
