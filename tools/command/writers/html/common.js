// What the other scripts share. The program's strings reach the page only as text nodes.
"use strict";

// Object names are 64 bits wide, which is more than a JavaScript number holds.
const report = JSON.parse(byId("report").textContent, (key, value, context) =>
  key === "name" && typeof value === "number" && context ? context.source : value);

function byId(id) {
  return document.getElementById(id);
}

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  for (const child of children.flat(2)) if (child) node.append(typeof child === "string" ? printable(child) : child);
  return node;
}

function html(tag, attributes, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

function svg(tag, attributes, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

function printable(text) {
  return text.replace(/[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g,
    (letter) => "\\u" + letter.charCodeAt(0).toString(16).padStart(4, "0"));
}

function counted(number, noun) {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : noun.endsWith("s") ? "es" : "s"}`;
}

function threadLabel({id, name}) {
  return `thread ${id}` + (name ? ` (${name})` : "");
}

function processLabel({name, pid, capture}) {
  return capture || (name || "unnamed process") + (pid === undefined ? "" : ` (pid ${pid})`);
}

function headline(text, call) {
  return text.includes(call) ? text : `${call}: ${text}`;
}

// Neighbours get distant hues, and none gets the red of an error.
function contextColour(context) {
  return `--hue: ${60 + (context * 97 + 53) % 250}`;
}

// In the order in which a reader should meet them.
const kinds = ["error", "warning", "note", "baseline", "suppressed"];
const violations = report.violations.map((violation, index) => {
  const [roles, ...relatedRoles] = report.frame_roles[index];
  return {
    ...violation, ...roles, others: [],
    related: violation.related.map((related, place) => ({...related, ...relatedRoles[place]})),
    kind: "suppressed" in violation ? "suppressed" : violation.in_baseline ? "baseline" : violation.severity,
  };
});
for (const violation of violations) violations[violation.same_cause_as]?.others.push(violation);
const findings = violations.filter((violation) => !("same_cause_as" in violation))
  .sort((a, b) => kinds.indexOf(a.kind) - kinds.indexOf(b.kind))
  .map((finding, index) => ({...finding, number: index + 1, visible: true}));

