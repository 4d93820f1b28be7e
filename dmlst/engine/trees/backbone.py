"""A connected set of relays that heuristics change one vertex at a time."""

from dmlst.engine.core.memory import Arena
from dmlst.engine.core.pacing import Meter
from dmlst.engine.core.state import State

NONE = -1


class Backbone:
    """A tree of relays, and the needed vertices that it leaves uncovered, without a parent.

    Each needed vertex has a weight. A member's score is the weight that only it covers, and any
    other vertex's score is the uncovered weight that it would cover. The root is covered by
    the imaginary vertex n. The state, which is never changed, says who may be a relay.
    """

    def __init__(self, state: State, meter: Meter) -> None:
        n = state.n
        self.state = state
        self.meter = meter
        self.arena = Arena()
        self.root = self.size = self.uncovered_count = self.stamp = 0
        self.members = self.arena.ints(n)
        self.place = self.arena.ints(n)  # in `members`, or NONE
        self.parent = self.arena.ints(n)
        self.cover = self.arena.ints(n)
        self.coverers = self.arena.ints(n)  # their exclusive or, which names a sole one
        self.uncovered = self.arena.ints(n)
        self.uncovered_place = self.arena.ints(n)
        self.below = self.arena.ints(n)
        self.attached = self.arena.ints(n)
        self.new_parent = self.arena.ints(n)
        self.cut_off = self.arena.longs(n)
        self.weight = self.arena.longs(n)
        self.score = self.arena.longs(n + 1)

    def start_at(self, root: int) -> None:
        self.meter.spend(4 * self.state.n)
        self.root, self.size, self.uncovered_count, self.cost = root, 0, 0, 0
        for v in range(self.state.n):
            self.place[v] = self.parent[v] = NONE
            self.cover[v] = self.coverers[v] = 0
            self.uncovered[self.uncovered_count], self.uncovered_place[v] = v, self.uncovered_count
            self.weight[v] = self.state.is_needed(v)
            self.uncovered_count += self.weight[v]
            self.score[v] = self.state.out_start[v + 1] - self.state.out_start[v]
        for v in range(self.state.n if self.state.has_optional else 0):
            if not self.weight[v]:
                self._credit_parents(v, -1)
        self._cover(root, self.state.n)
        self.add(root)

    def may_root(self, v: int) -> bool:
        return self.state.may_root[v] > 0 or self.state.any_relay_may_root

    def add(self, v: int) -> None:
        """Makes a covered vertex a relay."""
        self.parent[v] = NONE
        for u in self.state.in_tails[self.state.in_start[v] : self.state.in_start[v + 1]]:
            if self.place[u] != NONE:
                self.parent[v] = u
                break
        self.place[v], self.members[self.size] = self.size, v
        self.size += 1
        self.cost += self.state.cost[v]
        for w in self.state.out_heads[self.state.out_start[v] : self.state.out_start[v + 1]]:
            self._cover(w, v)

    def try_to_remove(self, v: int) -> bool:
        """Removes a relay, unless that would cut another one off."""
        if v == self.root and not self._pass_root_down():
            return False
        if not self._rehang_subtree(v):
            return False
        self.drop(v)
        return True

    def drop(self, v: int) -> None:
        """Removes a relay whose children have other parents."""
        self.size -= 1
        self.cost -= self.state.cost[v]
        last = self.members[self.size]
        self.members[self.place[v]], self.place[last] = last, self.place[v]
        self.place[v] = self.parent[v] = NONE
        for w in self.state.out_heads[self.state.out_start[v] : self.state.out_start[v + 1]]:
            self._uncover(w, v)

    def move_root_up(self, v: int) -> None:
        """Makes the root a child of v, which has an arc to it and becomes a relay if need be."""
        old_root = self.root
        self.hand_over_root(v)
        if self.place[v] == NONE:
            self.add(v)
        self.parent[v], self.parent[old_root] = NONE, v

    def raise_weights(self) -> None:
        for w in self.uncovered[: self.uncovered_count]:
            self.weight[w] += 1
            self._credit_parents(w, 1)

    def _pass_root_down(self) -> bool:
        """Makes the root's only child the root, and leaves the old one hanging, for removal."""
        heir = NONE
        for arc in range(self.state.out_start[self.root], self.state.out_start[self.root + 1]):
            if self.parent[self.state.out_heads[arc]] == self.root:
                if heir != NONE:
                    return False
                heir = self.state.out_heads[arc]
        if heir == NONE or not self.may_root(heir):
            return False
        self.hand_over_root(heir)
        self.parent[heir] = NONE
        return True

    def _rehang_subtree(self, v: int) -> bool:
        """Finds parents that avoid v for all the relays below it, or changes nothing."""
        start, heads, parent = self.state.out_start, self.state.out_heads, self.parent
        below, attached, cut_off = self.below, self.attached, self.cut_off
        for w in heads[start[v] : start[v + 1]]:
            if parent[w] == v and self.cover[w] == 1:
                return False
        stamp = self.stamp = self.stamp + 1
        below[0], cut_off[v], done, count = v, stamp, 0, 1
        while done < count:
            u = below[done]
            done += 1
            self.meter.work += 16 + 3 * (start[u + 1] - start[u])
            for w in heads[start[u] : start[u + 1]]:
                if parent[w] == u:
                    below[count], cut_off[w] = w, stamp
                    count += 1
        done = found = 0
        for w in below[1:count]:
            if cut_off[w] != stamp or self.cover[w] == 1:
                continue
            for u in self.state.in_tails[self.state.in_start[w] : self.state.in_start[w + 1]]:
                if self.place[u] != NONE and cut_off[u] != stamp:
                    attached[found], cut_off[w], self.new_parent[w] = w, 0, u
                    found += 1
                    break
            while done < found:
                u = attached[done]
                done += 1
                for x in heads[start[u] : start[u + 1]]:
                    if cut_off[x] == stamp and x != v:
                        attached[found], cut_off[x], self.new_parent[x] = x, 0, u
                        found += 1
        if found < count - 1:
            return False
        for w in attached[:found]:
            parent[w] = self.new_parent[w]
        return True

    def hand_over_root(self, v: int) -> None:
        self._cover(v, self.state.n)
        self._uncover(self.root, self.state.n)
        self.root = v

    def _cover(self, w: int, by: int) -> None:
        self.meter.work += 2
        if self.cover[w] == 0 and self.weight[w]:
            self.uncovered_count -= 1
            last = self.uncovered[self.uncovered_count]
            self.uncovered[self.uncovered_place[w]] = last
            self.uncovered_place[last] = self.uncovered_place[w]
            self._credit_parents(w, -self.weight[w])
            self.score[by] += self.weight[w]
        elif self.cover[w] == 1:
            self.score[self.coverers[w]] -= self.weight[w]
        self.cover[w] += 1
        self.coverers[w] ^= by

    def _uncover(self, w: int, by: int) -> None:
        self.meter.work += 2
        self.cover[w] -= 1
        self.coverers[w] ^= by
        if self.cover[w] == 0 and self.weight[w]:
            self.uncovered[self.uncovered_count], self.uncovered_place[w] = w, self.uncovered_count
            self.uncovered_count += 1
            self._credit_parents(w, self.weight[w])
            self.score[by] -= self.weight[w]
        elif self.cover[w] == 1:
            self.score[self.coverers[w]] += self.weight[w]

    def _credit_parents(self, w: int, amount: int) -> None:
        self.meter.work += 8 + self.state.in_start[w + 1] - self.state.in_start[w]
        score = self.score
        for u in self.state.in_tails[self.state.in_start[w] : self.state.in_start[w + 1]]:
            score[u] += amount
