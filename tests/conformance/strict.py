"""`strict.py DICTIONARY` has QuickFIX validate each line of its input, and prints those that fail."""

import sys

import quickfix

dictionary = quickfix.DataDictionary(sys.argv[1])
for line in sys.stdin.read().split("\n"):
    try:
        dictionary.validate(quickfix.Message(line, dictionary, True))
    except Exception as error:
        print(repr(error), line.replace("\x01", "|"))
