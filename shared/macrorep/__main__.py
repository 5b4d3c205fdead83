import sys

from macrorep._cli import main

sys.exit(main())
