// Keeping the reader's place while what lies above it grows or shrinks.

// An opened value shows at least this many pixels of its detail.
const DETAIL_IN_VIEW = 160;

// The last anchors, which hold until the reader scrolls. So a half-typed number moves nothing.
let held = { scrollY: null, anchors: [] };

const topOf = (node) => node.getBoundingClientRect().top;
const barBottom = () => Math.max(0, byId("choice").getBoundingClientRect().bottom);
const startsInView = (node) => topOf(node) >= barBottom() && topOf(node) < innerHeight;

/** A way to find a node again after a redraw, and where it is now. */
function anchor(find) {
  return { find, top: topOf(find()) };
}

/** What should stay where it is, best first. With the page's head in view, that is the head. */
function anchorsInView(openValue) {
  if (topOf(byId("choice")) > 0) return [];
  const value = openValue();
  if (value && (startsInView(value) || startsInView(byId("detail") ?? value))) {
    const card = value.closest(".card");
    return [anchor(openValue), anchor(() => card)];
  }
  const parts = [...document.querySelectorAll("#overview, main h2, main .cards > *")];
  const part =
    parts.find(startsInView) ??
    parts.find((each) => each.getBoundingClientRect().bottom > barBottom());
  return part ? [anchor(() => part)] : [];
}

/** Redraw, and scroll so that the value with the id `selected`, or else the view, stays put. */
function keepingPlace(redraw, openValue, selected) {
  let { anchors } = held;
  if (selected && byId(selected)) anchors = [anchor(() => byId(selected))];
  else if (held.scrollY !== scrollY) anchors = anchorsInView(openValue);
  redraw();
  const kept = anchors.find(({ find }) => find());
  if (kept) scrollBy(0, topOf(kept.find()) - kept.top);
  if (selected && byId("detail")) {
    scrollBy(0, Math.max(0, topOf(byId("detail")) + DETAIL_IN_VIEW - innerHeight));
  }
  held = { scrollY: selected ? null : scrollY, anchors };
}

function forgetPlace() {
  held = { scrollY: null, anchors: [] };
}
