"""Our use of pandas, one thread at a time."""

from .locks import Turns

# Even to build a frame, pandas swaps the process's warning filters and puts them back. Two
# threads that do so at once can leave warnings switched off.
PANDAS = Turns()
