"""Short ways to write a beam's table."""


def beam(length, supports, *loads, **more):
    """`supports` gives each one's type by its place."""
    held = [{"type": kind, "at": at} for at, kind in supports.items()]
    return {"length": length, "supports": held, "loads": list(loads), **more}


def simple(length, *loads, **more):
    return beam(length, {0: "pin", length: "roller"}, *loads, **more)


def cantilever(length, *loads, **more):
    return beam(length, {0: "fixed"}, *loads, **more)


def point(at, value):
    return {"type": "point", "at": at, "value": value}


def couple(at, value):
    return {"type": "couple", "at": at, "value": value}


def spread(start, end, value, end_value=None):
    last = value if end_value is None else end_value
    return {"type": "distributed", "from": start, "to": end, "value": value, "end_value": last}


def stiffer(start, end, times):
    return [{"from": start, "to": end, "EI": f"{times}*EI"}]
