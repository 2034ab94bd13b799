"""The entry point, kept apart so that Ctrl-C during start-up is quiet too."""

import sys


def run() -> None:
    try:
        from covers.cli.main import main

        main()
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    run()
