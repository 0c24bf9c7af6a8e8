//! GML and GraphML.

use graphex_io::WarningKind::*;

use crate::expect::{reads, refuses};

const GML: &str = r#"Creator "yFiles graph [ tool"
Version 2.2
graph
[
  # a comment
  edge [ source 1 target 0 value 2.5 graphics [ Line [ point [ x 1 ] ] source 9 ] ]
  node [ id 0 label "Zo&#235; &amp; AT&T [#1]" LabelGraphics [ label "not this" ] ]
  node [ id 1 name "two
lines" ]
  node [ id 7 ]
]"#;

fn graphml(keys: &str, body: &str) -> String {
    format!("<?xml version=\"1.0\"?>\n<graphml>{keys}\n<graph>\n{body}\n</graph></graphml>")
}

#[test]
fn gml_as_programs_write_it() {
    let network = reads(GML, "Zoë & AT&T [#1]~two\nlines", &[]);
    assert_eq!(
        (network.graph.node_count(), network.report.unused_columns),
        (3, vec!["value".to_owned()])
    );
    reads(r#"graph[node[id "a"]node[id "b"]edge[source "a" target "b"]]"#, "a~b", &[]);
    reads("graph [ node [ id 0 ] edge [ source 0 target 1 ] ]", "0~1", &[Labels]);
    reads(
        "graph [ node [ id 0 bipartite 0 ] node [ id 1 bipartite 1 ] edge [ source 0 target 1 ] ]",
        "0~1",
        &[Bipartite],
    );
}

#[test]
fn broken_gml() {
    refuses("graph [\nnode [ id 0 ]\nnode [ id 0 ] ]", 3, "two nodes");
    refuses("graph [\nedge [ source 0 ] ]", 2, "lacks");
    refuses("graph [ ]\ngraph [ ]", 2, "second graph");
    refuses("graph [ node [ id 0\nnode [ id 1 ] ] ]", 2, "brackets");
    refuses("graph [ ]\nedge [ source 0 target 1 ]", 2, "brackets");
}

#[test]
fn graphml_labels_are_ids_unless_a_program_made_them_up() {
    let key = r#"<key id="k" for="node" attr.name="name"/>"#;
    let body = r#"<node id="n0"><data key="k">A &amp; <![CDATA[<B>]]></data></node>
        <node id="n1"><data key="y"><y:Shape><y:NodeLabel>C<y:Model/></y:NodeLabel></y:Shape></data></node>
        <!-- <edge source="n0" target="n0"/> --><edge source="n0" target="n1"/>"#;
    reads(graphml(key, body), "A & <B>~C", &[]);
    reads(graphml(key, &body.replace("n0", "x&lt;")), "n1~x<", &[]);
    let latin =
        b"<?xml version='1.0' encoding='ISO-8859-1'?><g:graphml><g:graph><g:node id='\xe9'/>\
        <g:edge source='\xe9' target='\xe9'/></g:graph></g:graphml>";
    reads(latin, "é~é", &[]);
}

#[test]
fn nested_graphs_are_flattened_and_hyperedges_refused() {
    let nested =
        r#"<node id="g"><graph><node id="a"/></graph></node><edge source="g" target="a"/>"#;
    reads(graphml("", nested), "a~g", &[Flattened]);
    refuses(graphml("", "<hyperedge/>"), 4, "hyperedge");
    refuses(graphml("", "</graph><graph>"), 4, "second graph");
    refuses(graphml("", "<edge source=\"a\"/>"), 4, "`target`");
    refuses(graphml("", "<node id=\"&custom;\"/>"), 4, "custom");
    refuses(graphml("", "<node id=\"a\"></edge>"), 4, "not well formed");
}

#[test]
fn a_cut_anywhere_in_the_graph_is_noticed() {
    let xml = graphml("", r#"<node id="a"/><edge source="a" target="a"/>"#);
    for (text, start) in [(GML, GML.find("\n[").unwrap() + 2), (&xml, 5)] {
        for end in start..text.len() {
            assert!(
                graphex_io::Reader::new().read(&text.as_bytes()[..end]).is_err(),
                "{}",
                &text[..end]
            );
        }
    }
}

#[test]
fn quotes_inside_gml_strings() {
    for (written, label) in [
        (r#""a \"b c\" d""#, r#"a "b c" d"#),
        (r#""a "b c" d""#, r#"a "b c" d"#),
        (r#""\"b\"""#, r#""b""#),
        (r#""a "b"""#, r#"a "b""#),
        (r#""a\""#, r"a\"),
        (r#""a&nbsp;&Aring; &x; &#0;""#, "a\u{a0}Å &x; &#0;"),
    ] {
        for gap in [" ", "\n"] {
            let text = format!(
                "graph [ node [ label {written}{gap}id 0 ] node [ id 1 label \"z\" ] edge [ source 0 target 1 ] ]"
            );
            reads(text, &format!("{label}~z"), &[]);
        }
    }
}

#[test]
fn escaped_quotes_do_not_end_a_string_of_several_lines() {
    let notes = "readme \"A \\\"b\nc\\\"\nand \\\"d\\\" table [of e]\n\"";
    reads(format!("graph [ {notes} node [ id 0 ] edge [ source 0 target 0 ] ]"), "0~0", &[]);
}

#[test]
fn gexf() {
    let gexf =
        |body: &str| format!("<?xml version=\"1.0\"?>\n<gexf><graph>\n{body}\n</graph></gexf>");
    let edges = r#"<edges><edge source="0" target="1" weight="2"/></edges>"#;
    reads(
        gexf(&format!(r#"<nodes><node id="0" label="A &amp; B"/><node id="1"/></nodes>{edges}"#)),
        "1~A & B",
        &[],
    );
    reads(
        gexf(&format!(
            r#"<nodes><node id="0"><nodes><node id="1"/></nodes></node></nodes>{edges}"#
        )),
        "0~1",
        &[Flattened],
    );
    let sides = r#"<attributes class="node"><attribute id="s" title="bipartite"><default>0</default></attribute></attributes>
        <nodes><node id="0"/><node id="1"><attvalues><attvalue for="s" value="1"/></attvalues></node></nodes>"#;
    reads(gexf(&format!("{sides}{edges}")), "0~1", &[Bipartite]);
    refuses(gexf(r#"<edge source="0" target="1"/>"#), 3, "outside");
    refuses(gexf(edges).replace("</gexf>", ""), 4, "cut short");
}

#[cfg(feature = "json")]
#[test]
fn node_link_json() {
    for text in [
        r#"{"nodes": [{"id": "a"}, {"id": "b"}], "edges": [{"source": "a", "target": "b", "w": NaN}]}"#,
        r#"{"links": [{"source": 7, "target": 9}], "nodes": [{"id": 7, "name": "a"}, {"id": 9, "name": "b"}]}"#,
        r#"{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 1, "target": 0}]}"#,
        r#"{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 1, "target": 0}]}"#,
        r#"{"graphs": [{"label": "x", "nodes": {"a": {}, "b": {}}, "edges": [{"source": "a", "target": "b"}]}]}"#,
        r#"{"elements": [{"data": {"id": "a"}}, {"data": {"id": "e", "source": "a", "target": "b"}}, {"data": {"id": "b"}}]}"#,
        r#"{"graph": {"nodes": 7, "links": ["see", "also"]}, "nodes": ["a", "b"], "links": [["a", "b"]], "data": {"edges": [[1, 2]]}}"#,
        r#"{"nodes": {"a": {}, "b": null}, "links": {"e": {"from": "a", "to": "b", "data": {"w": 1}}}}"#,
        r#"{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": {"index": 1}, "target": {"index": 0}}]}"#,
        r#"{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": {"name": "a"}, "target": {"name": "b"}}]}"#,
        r#"{"nodes": ["a", "b"], "edges": [["a", "b"]]}"#,
        r#"{"elements": {"nodes": [{"data": {"id": "a"}}, {"data": {"id": "b"}}], "edges": [{"data": {"source": "a", "target": "b"}}]}}"#,
    ] {
        reads(text, "a~b", &[]);
    }
    reads(
        r#"{"nodes": [{"id": 1, "bipartite": 0}, {"id": [0, 1], "bipartite": 1}], "links": [{"source": 1, "target": [0, 1]}]}"#,
        "1~[0,1]",
        &[Bipartite],
    );
    refuses("{\"nodes\": [], \"adjacency\": []}", None, "no list of `links`");
    refuses("{\"links\": [\n{\"source\": 1}]}", 2, "lacks");
    refuses("{\"links\": [\n{\"source\": 1, \"target\": 2}", 2, "cut short");
    refuses("```json\n{\"links\": [[1, 2]]}\n```\n", 1, "JSON");
    refuses("{\"links\": [[1, 123456789012345678901234]]}", 1, "exactly");
    refuses(format!("{{\"a\": {}", "[".repeat(99)), 1, "nesting");
}
