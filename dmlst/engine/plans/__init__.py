"""Solves a question with plan parts, by trees that relax it and by cuts. All of it is interpreted.

Imports `parts` and the layers below it.
"""
