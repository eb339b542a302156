from linkage.cli.main import main

main()
