import sys

from tropigui.cli import main

sys.exit(main())
