"""Questions with plan parts, as they are asked: nothing here translates them into trees."""
