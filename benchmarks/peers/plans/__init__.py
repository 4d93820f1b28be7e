"""The peers for questions with plan parts. Each `solve` returns its relays or None, and a bound."""
