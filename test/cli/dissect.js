// SPDX-License-Identifier: GPL-2.0-only
// Prints a capture's frames that match a filter as JSON: for each, the values of each field.

const fs = require("fs");
const path = require("path");

const script = require.resolve("@goodtools/wiregasm/dist/wiregasm.js");
const [capture, filter] = process.argv.slice(2);

function collect(nodes, fields) {
  for (let i = 0; i < nodes.size(); i++) {
    const node = nodes.get(i);
    const [name, value = ""] = node.filter.split(" == ");
    (fields[name] ??= []).push(value || node.label);
    collect(node.tree, fields);
  }
  return fields;
}

require(script)({
  locateFile: (name) => path.join(path.dirname(script), name),
  print: () => {},
  printErr: () => {},
  handleStatus: () => {},
}).then((wireshark) => {
  wireshark.init();
  wireshark.FS.writeFile("/uploads/ap.pcap", fs.readFileSync(capture));
  const session = new wireshark.DissectSession("/uploads/ap.pcap");
  session.load();
  const matches = session.getFrames(filter, 0, 0).frames;
  const frames = [];
  for (let i = 0; i < matches.size(); i++) {
    frames.push(collect(session.getFrame(matches.get(i).number).tree, {}));
  }
  console.log(JSON.stringify(frames));
});
