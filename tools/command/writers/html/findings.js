// The page: the verdict, a card for each finding, and the filter that governs both the cards and the timeline.
function frameLocation({file, line, module, offset}) {
  if (file) return line ? `${file}:${line}` : file;
  return offset === undefined ? module : `${module}+0x${offset.toString(16)}`;
}

// A finding that has no stack is blamed on its first related call that has one.
function blamedFrame(finding) {
  const place = [finding, ...finding.related].find(({stack}) => stack.length);
  return place?.stack[place.blamed];
}

function findingLocation(finding) {
  const frame = blamedFrame(finding);
  return frame ? frameLocation(frame) : "call_no" in finding && `call ${finding.call_no}`;
}

function frameRow(place, frame, index) {
  const blamed = index === place.blamed;
  return html("li", {class: blamed ? "blamed" : place.glue.includes(index) ? "glue" : ""},
    html("code", {}, frame.function || "??"),
    html("code", {class: "faint"}, frame.language && html("i", {}, frame.language), frameLocation(frame)),
    blamed && frame.source_line && html("code", {class: "source"}, frame.source_line));
}

function placeBox(title, place) {
  const numbered = "call_no" in place;
  const facts = [place.call, numbered && `call ${place.call_no}`, (numbered || place.thread.id) && threadLabel(place.thread)];
  return html("div", {class: "place"}, html("h3", {}, title),
    html("p", {class: "faint"}, facts.filter(Boolean).join(" · ")),
    place.stack.length ? html("ol", {}, place.stack.map((frame, index) => frameRow(place, frame, index)))
      : html("p", {class: "faint"}, "No stack was recorded."));
}

function factsOf(finding) {
  const processes = [finding.process, ...finding.also_in ?? []].map((index) => report.processes[index]).filter(Boolean);
  const objects = finding.objects.map(({kind, name, label}) => `${kind} ${name}` + (label ? ` "${label}"` : ""));
  return [
    ["Fix", finding.fix],
    ["Suppressed", finding.suppressed],
    ["Driver", finding.driver !== "unknown" && `${finding.driver} the call`],
    ["Involves", [...finding.contexts.map((id) => `context #${id}`), ...objects].join(", ")],
    ["Frame", finding.frame?.toString()],
    ["Seen in", report.processes.length > 1 && processes.map(processLabel).join(", ")],
    ["Source", finding.source],
  ].filter(([, text]) => text);
}

function placesOf(finding) {
  return html("div", {class: "places"}, placeBox("The offending call", finding),
    finding.related.map((related) => placeBox(`Earlier: ${related.what}`, related)));
}

// A stack may begin with more glue than its box shows.
function revealBlame(node) {
  for (const row of node.querySelectorAll(".blamed")) {
    const list = row.parentNode;
    if (row.offsetTop + row.offsetHeight > list.clientHeight) list.scrollTop = row.offsetTop - list.clientHeight / 3;
  }
}

function otherCall(other) {
  const caller = other.stack[other.caller];
  const remarks = [findingLocation(other), caller && `from ${frameLocation(caller)}`,
    other.count > 1 && counted(other.count, "time")];
  const node = html("details", {class: "other"}, html("summary", {},
    html("code", {}, other.call || "no call"), html("code", {}, blamedFrame(other)?.function),
    html("code", {class: "faint"}, remarks.filter(Boolean).join(" · "))));
  node.addEventListener("toggle", () => {
    node.append(html("p", {}, headline(other.message, other.call)), placesOf(other));
    revealBlame(node);
  }, {once: true});
  return node;
}

function otherCalls({others}) {
  const listed = 10;
  const more = html("button", {type: "button"}, `and ${others.length - listed} more`);
  const node = html("div", {class: "others"}, html("h3", {}, `Same cause: ${counted(others.length, "more call")}`),
    others.slice(0, listed).map(otherCall), others.length > listed && more);
  more.addEventListener("click", () => {
    more.remove();
    fill(node, {}, others.slice(listed).map(otherCall));
  });
  return node;
}

function wordsOf({call, message, stack, api, fingerprint, site_fingerprint: site}) {
  return [call, message, api, fingerprint, site,
    ...stack.flatMap((frame) => [frame.function, frame.module, frameLocation(frame)])];
}

function cardBody(finding) {
  const button = html("button", {type: "button"}, "Show on the timeline");
  button.addEventListener("click", () => showMark(finding));
  return html("div", {class: "body"}, placesOf(finding), finding.others.length && otherCalls(finding),
    html("dl", {}, factsOf(finding).map(([name, text]) => [html("dt", {}, name), html("dd", {}, text)])),
    report.processes[finding.process]?.timeline.length && button);
}

function card(finding) {
  const remarks = [
    findingLocation(finding),
    finding.count > 1 && counted(finding.count, "time"),
    finding.others.length && counted(finding.others.length, "more call"),
    {baseline: "in the baseline", suppressed: "suppressed"}[finding.kind],
  ];
  const node = html("details", {class: `finding ${finding.kind}`, id: `finding-${finding.number}`},
    html("summary", {}, html("span", {class: "number"}, String(finding.number)),
      html("span", {class: "tags"}, html("b", {}, finding.severity), html("code", {class: "rule"}, finding.rule),
        html("span", {class: "faint"}, remarks.filter(Boolean).join(" · "))),
      html("span", {class: "message"}, headline(finding.message, finding.call))),
    cardBody(finding));
  node.addEventListener("toggle", () => revealBlame(node));
  node.open = findings.length <= 10 || finding.number === 1;
  finding.card = node;
  finding.words = [...node.querySelectorAll("b, code, .faint, .message, h3, dd")].map((part) => part.textContent)
    .concat([finding, ...finding.others].flatMap(wordsOf)).join("\n").toLowerCase();
  return node;
}

function choose(finding) {
  for (const node of document.querySelectorAll(".chosen")) node.classList.remove("chosen");
  for (const node of [finding.card, byId(`mark-${finding.number}`)]) node?.classList.add("chosen");
}

function showCard(finding) {
  choose(finding);
  finding.card.open = true;
  finding.card.scrollIntoView({block: "center"});
}

function showMark(finding) {
  byId("process").value = finding.process;
  drawProcess();
  choose(finding);
  byId(`mark-${finding.number}`).lastChild.scrollIntoView({block: "center", inline: "center"});
}

function drawProcess() {
  if (byId("history").hidden) return;
  const index = Number(byId("process").value), process = report.processes[index];
  drawGroups(process);
  drawTimeline(process, findings.filter((finding) => finding.visible && finding.process === index));
}

function applyFilter() {
  const words = byId("filter").value.toLowerCase().split(/\s+/);
  for (const finding of findings) {
    finding.visible = byId(`show-${finding.kind}`).checked && words.every((word) => finding.words.includes(word));
    finding.card.hidden = !finding.visible;
  }
  byId("shown").textContent = `${findings.filter(({visible}) => visible).length} of ${findings.length} shown`;
  drawProcess();
}

function drawHeader() {
  const {summary, complete, tool} = report;
  const totals = kinds.slice(0, 3).map((kind) => [kind, findings.filter((finding) => finding.kind === kind).length])
    .filter(([, number]) => number);
  const novelty = summary.in_baseline ? "new " : "";
  let verdict = totals.map(([kind, number]) => counted(number, novelty + kind)).join(", ");
  let tone = totals[0]?.[0];
  if (!complete) [verdict, tone] = ["Incomplete check" + (verdict && `: ${verdict}`), "error"];
  else if (!verdict && !summary.contexts) [verdict, tone] = ["No OpenGL context was seen", "warning"];
  else if (!verdict) [verdict, tone] = [findings.length ? "No new findings" : "No findings", "good"];
  document.title = `sharecheck: ${verdict}`;
  fill(byId("tool"), {}, [`${tool.name} ${tool.version}`]);
  fill(byId("verdict"), {class: tone}, [verdict]);
  fill(byId("seen"), {}, [
    `Saw ${counted(summary.processes, "process")}, ${counted(summary.threads, "thread")}, `,
    `${counted(summary.contexts, "context")} and ${counted(summary.share_groups, "share group")}.`,
    summary.in_baseline && ` ${counted(summary.in_baseline, "finding")} in the baseline.`,
    summary.suppressed && ` ${counted(summary.suppressed, "finding")} suppressed.`,
    summary.distinct_names && " Names were distinct.",
    summary.shake_seeds && ` Shaken with seed ${summary.shake_seeds.join(", ")}.`,
  ]);
  const shortened = report.events_left_out.filter(Boolean).length;
  const notice = (tone, text) => html("li", {class: `notice ${tone}`}, text);
  fill(byId("notices"), {}, [
    report.program_status && notice("warning", `The program ended with status ${report.program_status}.`),
    report.unchecked.map(({reason, rules}) =>
      notice(complete ? "note" : "error", `Not checked: ${reason}` + (rules.length ? ` (${rules.join(", ")}).` : "."))),
    summary.names_overlap &&
      notice("note", "Share groups had equal names. Run with --distinct-names to find calls in the wrong context."),
    shortened > 0 && notice("note", `To keep this page small, it shortens ${counted(shortened, "timeline")}. ` +
      "The JSON report has every event."),
    report.unused_suppressions.map((text) => notice("suppressed", `Unused suppression: ${text}`)),
  ]);
}

function drawControls() {
  const drawable = [...report.processes.keys()].filter((index) => report.processes[index].timeline.length);
  fill(byId("process"), {}, drawable.map((index) => html("option", {value: index}, processLabel(report.processes[index]))));
  byId("process").value = findings.find(({process}) => drawable.includes(process))?.process ?? drawable[0];
  byId("history").hidden = !drawable.length;
  byId("results").hidden = !findings.length;
  fill(byId("kinds"), {}, kinds.filter((kind) => findings.some((finding) => finding.kind === kind)).map((kind) =>
    html("label", {class: kind}, html("input", {type: "checkbox", id: `show-${kind}`, checked: ""}), kind)));
  byId("kinds").addEventListener("change", applyFilter);
  byId("filter").addEventListener("input", applyFilter);
  byId("process").addEventListener("change", drawProcess);
  addEventListener("resize", drawProcess);
}

drawHeader();
drawControls();
drawLegend();
fill(byId("findings"), {}, findings.map(card));
byId("page").hidden = false;
applyFilter();
byId("plain").remove();
// A long timeline opens at its worst finding.
const firstMark = byId("mark-1")?.lastChild;
if (firstMark) byId("lanes").scrollLeft = firstMark.getAttribute("x") - byId("lanes").clientWidth * 0.75;
