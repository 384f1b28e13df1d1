"""A property that is worked out once, for objects that are made by the thousand."""

import functools
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    cached_property = functools.cached_property
else:

    class cached_property(functools.cached_property):
        """This is the standard one without the lock of Python 3.11, which costs more than most values do.

        Two threads may each work the value out, as they may from Python 3.12 on.
        """

        def __get__(self, instance: Any, owner: Any = None) -> Any:
            if instance is None:
                return self
            value = instance.__dict__[self.attrname] = self.func(instance)
            return value
