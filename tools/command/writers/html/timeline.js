// A lane for each thread. The horizontal axis is the order of calls, not time.
const laneHeight = 58;
const glyphs = {
  create: "M-5 0H5M0-5V5",
  share: "M-5-2H5M-5 2H5",
  destroy: "M-4-4L4 4M4-4L-4 4",
  flush: "M-5-4H5L0 5Z",
  finish: "M-5-4H5L0 5Z",
  fence: "M0-6L5 0 0 6-5 0Z",
  wait: "M0-6L5 0 0 6-5 0Z",
  swap: "M-4-4H4V4H-4Z",
};

function glyph(kind, x, y) {
  return svg("path", {class: `event ${kind}`, d: glyphs[kind], transform: `translate(${x} ${y})`});
}

function drawLegend() {
  const entry = (name, shape) => html("span", {}, svg("svg", {width: 18, height: 18}, shape), name);
  const dot = (attributes) => svg("g", {class: "mark error"}, svg("circle", {cx: 9, cy: 9, ...attributes}));
  fill(byId("legend"), {}, [
    entry("current", svg("rect", {class: "context", style: contextColour(1), x: 1, y: 4, width: 15, height: 10})),
    Object.keys(glyphs).map((kind) => entry(kind, glyph(kind, 9, 9))),
    entry("finding", dot({r: 7})), entry("its earlier call", dot({r: 4, class: "earlier"})),
  ]);
}

// Everything that takes a column, in order. A call has the moment of the last event before it.
function collectColumns(process, shown) {
  const columns = [];
  let previous = 0;
  for (const event of process.timeline) {
    if (process.events_dropped && event.moment > previous + 1)
      columns.push({moment: previous + 1, rank: 0, gap: true});
    columns.push({moment: event.moment, rank: 0, thread: event.thread, event});
    previous = event.moment;
  }
  const earlier = new Map();
  for (const finding of shown) {
    const links = finding.related.filter((related) => related.thread.id || "call_no" in related).map((related) => {
      const key = `${related.moment} ${related.thread.id}`;
      if (!earlier.has(key)) earlier.set(key, {moment: related.moment, rank: 1, thread: related.thread.id});
      return {related, column: earlier.get(key)};
    });
    columns.push({moment: finding.moment, rank: 2, thread: finding.thread.id, finding, links});
  }
  return [...columns, ...earlier.values()].sort((a, b) => a.moment - b.moment || a.rank - b.rank);
}

// The stretches in which a context is current on a thread. Across a gap that is unknown until a call shows it.
function collectSpans(columns, end) {
  const spans = [], open = new Map();
  const close = (thread, x) => {
    if (open.has(thread)) open.get(thread).end = x;
    open.delete(thread);
  };
  for (const {event, gap, x, y} of columns) {
    if (gap) for (const thread of [...open.keys()]) close(thread, x);
    if (!event || event.kind === "create" || event.kind === "share") continue;
    const {kind, thread, context, surface} = event;
    // WGL releases a context that its own thread deletes; GLX and EGL keep it current.
    const deleted = kind === "destroy" && event.api === "wgl" && open.get(thread)?.context === context;
    if (kind === "bind" || kind === "release" || deleted) close(thread, x);
    if (kind === "release" || kind === "destroy" || !context || open.has(thread)) continue;
    open.set(thread, {context, surface, start: kind === "bind" ? x : x - 8, end, y});
    spans.push(open.get(thread));
  }
  return spans;
}

function drawSpan({context, surface, start, end, y}) {
  const width = end - start;
  return svg("g", {class: "span"},
    svg("title", {}, `context #${context} is current` + (surface ? ` with surface ${surface}` : "")),
    svg("rect", {class: "context", style: contextColour(context), x: start, y: y - 11, width, height: 22, rx: 4}),
    width >= 22 && svg("text", {class: "faint", x: start + 1, y: y + 23}, (width > 90 ? "context #" : "#") + context));
}

function curve(from, to, lift) {
  const middle = (from.x + to.x) / 2, start = from.y - lift, end = to.y - lift;
  if (from.y === to.y) return `M${from.x} ${start}Q${middle} ${start - 18} ${to.x} ${end}`;
  return `M${from.x} ${start}C${middle} ${start} ${middle} ${end} ${to.x} ${end}`;
}

function drawEvents(columns) {
  const fences = new Map();
  return columns.filter(({event}) => event && event.kind in glyphs).map((column) => {
    const {kind, context, fence, moment} = column.event;
    if (kind === "fence") fences.set(fence, column);
    const signal = kind === "wait" && fence && fences.get(fence);
    return svg("g", {},
      svg("title", {}, `event ${moment}: ${kind}, context #${context}` + (fence ? `, fence ${fence}` : "")),
      signal && svg("path", {class: "order", d: curve(signal, column, 0)}), glyph(kind, column.x, column.y));
  });
}

function drawMark(column) {
  const {finding, links, x, y} = column, lift = 16;
  const mark = svg("g", {class: `mark ${finding.kind}`, id: `mark-${finding.number}`},
    svg("title", {}, `${finding.rule}: ${finding.message}`),
    links.map(({related, column: earlier}) => [
      svg("path", {d: curve(earlier, column, lift)}),
      svg("circle", {class: "earlier", cx: earlier.x, cy: earlier.y - lift, r: 4.5},
        svg("title", {}, headline(related.what, related.call)))]),
    svg("circle", {cx: x, cy: y - lift, r: finding.number > 99 ? 13 : 11}),
    svg("text", {x, y: y - lift + 3.5}, String(finding.number)));
  mark.addEventListener("click", () => showCard(finding));
  return mark;
}

function cutNotice(process) {
  const leftOut = report.events_left_out[report.processes.indexOf(process)];
  if (leftOut)
    return `To keep this page small, it draws only ${counted(process.timeline.length, "event")} of this process and leaves ` +
      `out ${leftOut.toLocaleString("en")}. No finding is lost. For all the events, make a page from this process's own report.`;
  return `The history is cut: it keeps the first and the latest events, and leaves out ${
    counted(process.events_dropped, "event")} between them. No finding is lost.`;
}

function drawTimeline(process, shown) {
  const columns = collectColumns(process, shown);
  const threads = [...new Set(columns.filter(({gap}) => !gap).map(({thread}) => thread))].sort((a, b) => a - b);
  const names = new Map([...shown.map(({thread}) => thread), ...process.thread_names].map(({id, name}) => [id, name]));
  const laneOf = new Map(threads.map((thread, index) => [thread, index * laneHeight + 36]));
  byId("lane-names").replaceChildren(...threads.map((id) => html("div",
    {style: `height: ${laneHeight}px; line-height: 72px`}, threadLabel({id, name: names.get(id)}))));

  const room = byId("lanes").clientWidth - 40;
  const step = Math.max(14, Math.min(80, room / Math.max(columns.length, 1)));
  let x = 20;
  for (const column of columns) {
    const width = Math.max(step, column.gap ? 70 : column.finding ? 26 : 0);
    Object.assign(column, {x: x + width / 2, y: laneOf.get(column.thread)});
    x += width;
  }
  const width = Math.floor(Math.max(x, room) + 20), height = threads.length * laneHeight + 10;
  byId("lanes").replaceChildren(svg("svg", {width, height, class: shown.length > 20 ? "crowded" : ""},
    [...laneOf.values()].map((y) => svg("line", {class: "lane", x1: 0, x2: width, y1: y, y2: y})),
    collectSpans(columns, width - 8).map(drawSpan),
    columns.filter(({gap}) => gap).map(({x}) => [
      svg("rect", {class: "gap", x: x - 28, y: -1, width: 56, height: height + 2}),
      svg("text", {class: "middle faint", x, y: height / 2}, "cut")]),
    drawEvents(columns), columns.filter(({finding}) => finding).map(drawMark)));

  byId("cut").hidden = !process.events_dropped;
  byId("cut").textContent = cutNotice(process);
}

