def worksheet() -> None:
    raise NotImplementedError
