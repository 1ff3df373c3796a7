import sys

from clirsearch.cli import main

sys.exit(main())
