// Lists of vertices. Names reach the page only as text nodes.

function make(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

function vertexButton(v, action) {
  return Object.assign(make("button", plan.names[v] || '""'), { onclick: () => action(v) });
}

/** However long a list is, it is one stop for the Tab key; the arrows move within it. */
function fillList(list, items) {
  list.replaceChildren(...items);
  const buttons = [...list.querySelectorAll("button")];
  const makeTheStop = (stop) => buttons.forEach((button) => (button.tabIndex = button === stop ? 0 : -1));
  makeTheStop(buttons[0]);
  list.onkeydown = (event) => {
    const at = buttons.indexOf(event.target);
    const steps = { ArrowDown: at + 1, ArrowRight: at + 1, ArrowUp: at - 1, ArrowLeft: at - 1 };
    const next = buttons[{ ...steps, Home: 0, End: buttons.length - 1 }[event.key]];
    if (!next || event.altKey) return;
    event.preventDefault();
    makeTheStop(next);
    next.focus();
  };
}

/** An item for each of the first members, and one that counts the rest. */
function firstItems(members, most, itemOf) {
  const rest = members.length > most ? [make("li", `and ${inDigits(members.length - most)} more`)] : [];
  return [...members.slice(0, most).map(itemOf), ...rest];
}
