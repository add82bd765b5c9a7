# The mathematics: the claims of the paper, and of what symfd adds to it.
