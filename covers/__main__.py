"""The entry point, kept apart so that Ctrl-C during start-up is quiet too."""

import gc
import os
import sys


def run() -> None:
    # Idle BLAS threads spin on the cores that Arrow and the engine need.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(200_000)  # Imports and large files make many objects, and few cycles.
    try:
        from covers.cli.main import main

        main()
    except KeyboardInterrupt:
        sys.exit(130)
    finally:
        gc.freeze()  # Spares Python a last scan of every object as it exits: a fifth of a second.


if __name__ == "__main__":
    run()
