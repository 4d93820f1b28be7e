"""What runs when on one part: the activities, the one picker, and the ledger.

All of it is interpreted. Imports `search` and the layers below it.
"""
