"""Small files in the manner of the programs and collections that write each format."""

from typing import NamedTuple


class Sample(NamedTuple):
    name: str
    format: str
    text: str
    links: str  # the first name is the root
    root_position: tuple[float, float] | None = None
    notice: str = ""


PATH = "Oslo|Malmö; Malmö|New York"

YED = """<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml">
  <key for="node" id="d6" yfiles.type="nodegraphics"/>
  <key attr.name="description" attr.type="string" for="edge" id="d9"/>
  <graph edgedefault="directed" id="G">
    <node id="n0"><data key="d6"><y:ShapeNode>
      <y:Geometry height="30.0" width="40.0" x="100.0" y="5.0"/>
      <y:NodeLabel x="3" y="4">Oslo<y:LabelModel><y:SmartNodeLabelModel/></y:LabelModel></y:NodeLabel>
    </y:ShapeNode></data></node>
    <node id="n1" yfiles.foldertype="group">
      <data key="d6"><y:GroupNode><y:NodeLabel>Abroad</y:NodeLabel></y:GroupNode></data>
      <graph edgedefault="directed" id="n1:">
        <node id="n1::n0">
          <data key="d6"><y:ShapeNode><y:NodeLabel>Malmö</y:NodeLabel></y:ShapeNode></data></node>
        <node id="n1::n1"><data key="d6"><y:ShapeNode><y:NodeLabel>New
York</y:NodeLabel></y:ShapeNode></data></node>
      </graph>
    </node>
    <edge id="e0" source="n0" target="n1::n0"><data key="d9"/></edge>
    <edge id="e1" source="n1::n0" target="n1::n1"/>
  </graph>
</graphml>
"""

GEPHI_GRAPHML = """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key attr.name="label" attr.type="string" for="node" id="label"/>
<key attr.name="weight" attr.type="double" for="edge" id="weight"/>
<key attr.name="x" attr.type="float" for="node" id="x"/>
<key attr.name="y" attr.type="float" for="node" id="y"/>
<graph edgedefault="undirected">
<edge source="1" target="2"><data key="weight">2.0</data></edge>
<node id="0"><data key="label">Oslo</data><data key="x">-1.5</data><data key="y">2.25</data></node>
<node id="1"><data key="label">Malm&#246;</data></node>
<node id="2"><data key="label"><![CDATA[New York]]></data></node>
<edge source="0" target="1"/>
</graph></graphml>
"""

GEXF = """<?xml version='1.0' encoding='UTF-8'?>
<gexf xmlns="http://gexf.net/1.3" version="1.3" xmlns:viz="http://gexf.net/1.3/viz">
  <graph defaultedgetype="directed" mode="static">
    <nodes>
      <node id="0" label="Oslo"><viz:size value="10.0"/><viz:position x="3.5" y="-4.0"/></node>
      <node id="1" label="Malmö"/>
      <node id="2" label="New York"/>
    </nodes>
    <edges><edge id="0" source="0" target="1" weight="3.0"/><edge id="1" source="1" target="2"/></edges>
  </graph>
</gexf>
"""

ZOO = """Creator "Topology Zoo Toolset"
Version 1
graph [
  Note "See [1] # for more"
  label "Example"
  node [
    id 0
    label "Oslo"
    Longitude 10.75
    Latitude 59.91
  ]
  node [ id 1 label "None" ]
  node [ id 2 label "None" ]
  node [ id 3 ]
  node [
    id 4
    label New York
  ]
  node [ id 5 label Bern Internal 1 ]
  edge [ source 0 target 1 LinkLabel "<10 Gbps" ]
  edge [ source 0 target 1 ]
  edge [ source 1 target 2 id "e1" ]
  edge [ source 2 target 3 ]
  edge [ source 3 target 4 ]
  edge [ source 4 target 5 ]
]
"""

YED_GML = """Creator\t"yFiles"
graph
[
\tdirected\t1
\tnode [ id 0 label "Oslo" graphics [ x 5.0 y 7.0 w 30.0 h 30.0 ] LabelGraphics [ text "Oslo" x 1 y 1 ] ]
\tnode [ id 1 label "Malm&#246;" ]
\tnode [ id 2 label "New York" ]
\tedge [ source 0 target 1 graphics [ Line [ point [ x 1 y 2 ] ] ] ]
\tedge [ source 1 target 2 ]
]
"""

DOT = """/* a -- z */
# 1 "from a preprocessor"
strict Graph "My net" {
  graph [rankdir=LR]; node [shape=box, label="\\N"]
  size = "4,4"
  a [pos="1,2.5!", label="Root"]  // z -- y
  a -- b:port:n -- "c \\"d\\"" [weight=2; color="#ff0000"][style=bold]
  subgraph cluster_0 { label = <<b>x</b>>; e -- { f g } }
  b -- e; "lo" + "ng" -- -1.5, a
}
"""

PAJEK = """% A comment
*Network example
*Vertices 3
  1 "Oslo"      0.25 0.5 0.5 ic Red
  2 Malmö       0.1 0.1
  3 "New York"
*Arcs
*Edges
  1 2 2.5 c Blue
  2 3
*Partition kinds
*Vertices 3
1
1
2
"""

CYTOSCAPE = """{"format_version": "1.0", "elements": {
"nodes": [{"data": {"id": "61", "SUID": 61, "name": "Oslo"}, "position": {"x": 1, "y": 2}},
{"data": {"id": "62", "SUID": 62, "name": "Malmö"}}, {"data": {"id": "63", "SUID": 63, "name": "New York"}}],
"edges": [{"data": {"id": "70", "source": "61", "target": "62"}},
{"data": {"source": "62", "target": "63"}}]}}
"""

D3 = """{"nodes": [{"name": "Oslo", "x": 1, "y": 2}, {"name": "Malmö"}, {"name": "New York"}],
"links": [{"source": 0, "target": 1, "value": 5}, {"source": 1, "target": 2, "value": 1}]}
"""

OWN = """{"format": "freshcast/1", "problem": "avgrvc", "method": "auto", "from the future": 1,
"nodes": ["a", "b", "c"], "edges": [["a", "b"], ["b", "c"]], "root": "a", "value": 1.3, "optimal": true,
"calls": [{"u": "a", "v": "b", "round": 1, "every": 2}, {"u": "b", "v": "c", "round": 2, "every": 2}]}
"""

NUMBERS = "1|2; 2|3"
MATRIX_MARKET = "%%MatrixMarket matrix"

SAMPLES = [
    Sample("yEd", "graphml", YED, PATH, (120, -20), "1 group and directions"),
    Sample("Gephi GraphML", "graphml", GEPHI_GRAPHML, PATH, (-1.5, 2.25), "'weight'"),
    Sample("GEXF", "gexf", GEXF, PATH, (3.5, -4), "weights and directions"),
    Sample(
        "Topology Zoo",
        "gml",
        ZOO,
        "Oslo|None (1); None (1)|None (2); None (2)|3; 3|New York; New York|Bern",
        (10.75, 59.91),
        "1 repeated link. Nodes that share a label ('None')",
    ),
    Sample("yEd GML", "gml", YED_GML, PATH, (5, -7), "directions"),
    Sample("DOT", "dot", DOT, 'a|b; b|c "d"; e|f; e|g; b|e; long|-1.5; long|a', (1, 2.5), "'weight'"),
    Sample("numbered DOT", "dot", 'digraph{0[label="x"];1[label="y"];0->1}', "x|y", notice="directions"),
    Sample(
        "Graphviz", "dot", 'graph {\n\tgraph [bb="0,0,5,9"];\n\ta\t[pos="2,7"];\n\ta -- b;\n}', "a|b", (2, 7)
    ),
    Sample("Pajek", "pajek", PAJEK, PATH, (0.25, -0.5), "ignored weights."),
    Sample("Pajek lists", "pajek", "*vertices 3\n*edgeslist\n2 1 3\n", NUMBERS),
    Sample("Pajek matrix", "pajek", "*Vertices 3\n*Matrix\n0 1 0\n1 0 1\n0 1 0\n", NUMBERS),
    Sample("DIMACS", "dimacs", "c A path\nc\np edge 3 2\ne 1 2\ne 2 3\n", NUMBERS),
    Sample("DIMACS twice", "dimacs", "p col 3 4\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n", NUMBERS),
    Sample(
        "DIMACS flow", "dimacs", "p max 3 2\nn 3 s\nn 1 t\na 3 2 5\na 2 1 4\n", "3|2; 2|1", notice="weights"
    ),
    Sample(
        "Network Repository",
        "mtx",
        "%MatrixMarket matrix coordinate pattern symmetric \n3 3 2\n2 1\n3 2\n",
        NUMBERS,
    ),
    Sample(
        "real",
        "mtx",
        f"{MATRIX_MARKET} coordinate real general\n%\n3 3 3\n1 2 .5\n2 3 1\n1 3 0\n",
        NUMBERS,
        notice="1 zero",
    ),
    Sample("array", "mtx", f"{MATRIX_MARKET} array integer symmetric\n3 3\n0\n1\n0\n0\n1\n0\n", NUMBERS),
    Sample("no banner", "mtx", "% a path\n3 3 2\n2 1\n3 2\n", NUMBERS),
    Sample("METIS", "metis", "4 4\n2 3\n1 3\n1 2 4\n3\n", "1|2; 1|3; 2|3; 3|4"),
    Sample("benchmark", "in", "3 1 2\n1 2\n2 3\n2\n", "2|1; 2|3"),
    Sample("TGF", "tgf", "1 Oslo\n2 Malmö\n3 New York\n#\n1 2\n2 3 ferry\n", PATH),
    Sample("graph6", "graph6", "DQc\n", "0|2; 0|4; 1|3; 3|4"),
    Sample("Cytoscape.js", "json", CYTOSCAPE, PATH, (1, -2)),
    Sample("D3", "json", D3, PATH, (1, 2), "'value'"),
    Sample("pairs", "json", "[[1, 2], [2, 3]]", NUMBERS),
    Sample("own", "json", OWN, "a|b; b|c", notice="2 calls"),
    Sample("typed link", "link", "https://example.org/index.html#edges=a-b,b-c&root=b\n", "b|a; b|c"),
]
