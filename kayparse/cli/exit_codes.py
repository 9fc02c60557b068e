"""How a run ended. Of the first four, the highest that applies is the one given."""

OK = 0
FAILED = 1
ERROR = 2
INCOMPLETE = 3

# What a shell reports for a program that SIGINT, SIGPIPE or SIGTERM has stopped.
INTERRUPTED = 130
PIPE_CLOSED = 141
TERMINATED = 143

FOR_STATUS = {"ok": OK, "no-parse": FAILED, "error": ERROR, "incomplete": INCOMPLETE}
