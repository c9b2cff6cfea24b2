//! A tree as JSON. It is written as it is walked, since it can be deeper than any stack.

use std::io::{self, Write};

use kasami_runtime::{ByName, Node};

fn string(out: &mut dyn Write, key: &str, text: &str) -> io::Result<()> {
    write!(out, ",\"{key}\":")?;
    Ok(serde_json::to_writer(out, text)?)
}

/// Writes a node's object up to its first child.
fn open(out: &mut dyn Write, node: Node<'_, '_, ByName, [u8]>) -> io::Result<()> {
    write!(out, "{{\"start\":{},\"end\":{}", node.span().start, node.span().end)?;
    node.name().map_or(Ok(()), |rule| string(out, "rule", rule))?;
    node.label().map_or(Ok(()), |label| string(out, "label", label))?;
    if node.children().next().is_none() {
        string(out, "text", &String::from_utf8_lossy(node.text()))?;
    }
    out.write_all(if node.is_leaf() { b"}" } else { b",\"children\":[" })
}

pub fn write(out: &mut dyn Write, root: Node<'_, '_, ByName, [u8]>) -> io::Result<()> {
    open(out, root)?;
    let mut open_nodes = vec![root.children().enumerate()];
    while let Some(children) = open_nodes.last_mut() {
        let Some((index, child)) = children.next() else {
            out.write_all(b"]}")?;
            open_nodes.pop();
            continue;
        };
        out.write_all(if index == 0 { b"" } else { b"," })?;
        open(out, child)?;
        open_nodes.extend((!child.is_leaf()).then(|| child.children().enumerate()));
    }
    writeln!(out)
}
