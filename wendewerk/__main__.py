"""`python -m wendewerk`."""

from wendewerk.cli.main import main

main()
