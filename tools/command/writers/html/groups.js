// The picture of share groups, their contexts, and the surfaces that each context was bound to.
const mostContexts = 200;

function collectContexts(events) {
  const contexts = new Map();
  for (const {context: id, api, group, kind, surface} of events) {
    if (!id) continue;
    if (!contexts.has(id)) contexts.set(id, {id, api, group, surfaces: new Set()});
    const context = contexts.get(id);
    if (group) context.group = group;
    if (surface) context.surfaces.add(surface);
    if (kind === "destroy") context.destroyed = true;
  }
  return [...contexts.values()];
}

function drawGroups(process) {
  const width = 112, step = width + 10, margin = 14, surfaceTop = 116;
  const all = collectContexts(process.timeline);
  const contexts = all.slice(0, mostContexts);
  const shapes = [], bindings = [], users = new Map();
  let x = margin;
  for (const group of new Set(contexts.map((context) => context.group))) {
    const members = contexts.filter((context) => context.group === group);
    shapes.push(svg("rect", {class: "group", x, y: 14, width: members.length * step + 10, height: 76, rx: 8}),
      svg("text", {class: "faint", x: x + 10, y: 31}, `share group ${group}`));
    for (const context of members) {
      const middle = x + 10 + width / 2;
      shapes.push(
        svg("rect", {class: "context", style: contextColour(context.id), x: x + 10, y: 40, width, height: 40, rx: 6}),
        svg("text", {class: "middle", x: middle, y: 57}, `context #${context.id}`),
        svg("text", {class: "middle faint", x: middle, y: 72},
          context.api.toUpperCase() + (context.destroyed ? ", destroyed" : "")));
      for (const surface of context.surfaces)
        users.set(surface, [...users.get(surface) ?? [], {middle, id: context.id}]);
      x += step;
    }
    x += 10 + margin;
  }
  if (all.length > contexts.length) {
    shapes.push(svg("text", {class: "faint", x, y: 57}, `and ${all.length - contexts.length} more`));
    x += step;
  }

  let free = 0;
  for (const [surface, bound] of users) {
    const middle = Math.max(free, (bound[0].middle + bound.at(-1).middle) / 2);
    free = middle + 96;
    for (const user of bound)
      bindings.push(svg("path", {class: "binding", style: contextColour(user.id),
        d: `M${user.middle} 80C${user.middle} 104 ${middle} 94 ${middle} ${surfaceTop}`}));
    shapes.push(svg("rect", {class: "surface", x: middle - 44, y: surfaceTop, width: 88, height: 24}),
      svg("text", {class: "middle", x: middle, y: surfaceTop + 16}, `surface ${surface}`));
  }
  byId("groups").hidden = !contexts.length;
  byId("groups").replaceChildren(svg("svg", {width: Math.max(x, free), height: users.size ? 154 : 104, role: "img",
    "aria-label": "Share groups, contexts and surfaces"}, shapes, bindings));
}

