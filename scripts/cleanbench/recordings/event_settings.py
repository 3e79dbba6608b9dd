"""How a file's events are read."""

from cleanbench.parameters import Parameters


class EventReading(Parameters):
    """The keys of the config that reading a recording's events depends on."""
