from covers.cli.main import main

main()
