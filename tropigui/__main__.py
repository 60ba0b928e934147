"""The program's entry point."""

import sys

from tropigui.fault import report_fault


def main() -> int:
    try:
        from tropigui.cli.main import main as run_command
    except KeyboardInterrupt:
        return 130
    except Exception:
        return report_fault()
    return run_command()


if __name__ == "__main__":
    sys.exit(main())
