"""The entry point, kept apart so that Ctrl-C during start-up is quiet too."""

import gc
import sys


def run() -> None:
    try:
        from covers.cli.main import main

        main()
    except KeyboardInterrupt:
        sys.exit(130)
    finally:
        gc.freeze()  # Spares Python a last scan of every object as it exits: a fifth of a second.


if __name__ == "__main__":
    run()
