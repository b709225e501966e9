"""Edge lists, Gset and DIMACS as people write them, and the things that only look like them."""

import bz2
import gzip

import pytest

from harness.model.errors import BadInput
from harness.model.graph import Graph
from harness.reading.graphs import read_graph

PLAIN = ((0, 1, 1.0), (2, 1, 1.0), (0, 2, 1.0))
WEIGHTED = ((0, 1, 0.5), (2, 1, -2.0), (0, 2, 3.0))
CSV = "u,v,weight\n1,2,0.5\n3,2,-2\n1,3,3\n"


@pytest.mark.parametrize(
    "content",
    [
        CSV,
        CSV.replace("\n", "\r\n").encode("utf-8-sig"),
        CSV.replace("\n", "\r"),
        CSV.encode("utf-16"),
        gzip.compress(CSV.encode(), mtime=0),
        bz2.compress(CSV.encode()),
        CSV.replace(",", "\t"),
        CSV.replace(",", ",\t"),
        CSV.replace("-", "−"),
        CSV.replace("\n", ",,\n,,,,\n"),
        "sep=;\n" + CSV.replace(",", ";").replace(".", ","),
        ',,\n,"u","v","weight"\n,"1","2","0,5"\n,"3","2","-2"\n,"1","3","3"',
        "1 2 0.5\n3 2 -2\n1 3 3",
        "1 2 0,5\n3 2 -2\n1 3 3",
        "1 2\t0.5\n  3\t\t2   -2e0\n1 3 +3.",
        "# a graph\n% of three\n\n1 2 .5 # light\n// next\n3 2 -2 #heavy\n1 3 3\n",
        "Weight,Target,Source\n0.5,2,1\n-2,2,3\n3,3,1",
        "i j J\n1 2 0.5\n3 2 -2\n1 3 3",
        ",source,target,time,weight\n0,1,2,9,0.5\n1,3,2,8,-2\n2,1,3,7,3",
        "\tsource\ttarget\tweight\n0\t1\t2\t0.5\n1\t3\t2\t-2\n2\t1\t3\t3",
        "u,v,weight,remark\n1,2,0.5,\n3,2,-2,heavy\n1,3,3,",
        "id,a,b,cost\n7,1,2,0.5\n8,3,2,-2\n9,1,3,3",
        "# columns: weight u v\n0.5 1 2\n-2 3 2\n3 1 3",
        "1 2 {'weight': 0.5}\n3 2 {'weight': np.int64(-2)}\n1 3 {'c': '# }', 'weight': 3} # x",
        "1,2,{'weight': 0.5}\n3,2,{'weight': -2}\n1,3,{\"weight\": 3}",
        "3 3\n1 2 0.5\n3 2 -2\n1 3 3",
        "c a graph\np edge 3 3\ne 1 2 0.5\nc\ne 3 2 -2\ne 1 3 3\n",
    ],
)
def test_one_weighted_graph_in_many_spellings(read, content):
    assert read(content)[0] == Graph(("1", "2", "3"), WEIGHTED, (0, 0, 0))


@pytest.mark.parametrize(
    ("content", "names"),
    [
        ("0 1\n2 1\n0 2", "0|1|2"),
        ("9 10\n100 10\n9 100", "9|10|100"),
        ("0.0e+00 1.0e+00\n2.0e+00 1.0e+00\n0.0e+00 2.0e+00", "0.0e+00|1.0e+00|2.0e+00"),
        ("1 2 {}\n3 2 {}\n1 3 {}", "1|2|3"),
        ("3 3\n1 2\n3 2\n1 3", "1|2|3"),
        ("3 3\n0 1\n2 1\n0 2", "0|1|2"),
        ("p col 3 3\ne 1 2\ne 3 2\ne 1 3", "1|2|3"),
        ("left right\n1 2\n3 2\n1 3", "1|2|3"),
        ("# FromNodeId\tToNodeId\n1\t2\n3\t2\n1\t3", "1|2|3"),
        ("z b\na b\nz a", "z|b|a"),
        ("source target\nz b\na b\nz a", "z|b|a"),
        ("from to\nu v\nw v\nu w", "u|v|w"),
        ("node1 node2\nnode3 node2\nnode1 node3", "node1|node2|node3"),
        ("New York,St. John's\nOslo,St. John's\nNew York,Oslo", "New York|St. John's|Oslo"),
        ('"a, b" \'c # d\'\nC# "c # d"\n"a, b" C#', "a, b|c # d|C#"),
        ('"(0, 0)","(0, 1)"\nq[2],"(0, 1)"\n"(0, 0)",q[2]', "(0, 0)|(0, 1)|q[2]"),
        ("é b\na b\né a".encode("cp1252"), "é|b|a"),
    ],
)
def test_names_and_their_order(read, content, names):
    assert read(content)[0] == Graph(tuple(names.split("|")), PLAIN, (0, 0, 0))


def test_numbers_are_in_ascending_order_and_counts_keep_lone_vertices(read):
    assert read("2 10\n2 1\n1 10")[0].edges == ((1, 2, 1), (1, 0, 1), (0, 2, 1))
    assert read("5 2\n4 1 1\n1 2 -1")[0] == Graph(tuple("12345"), ((3, 0, 1), (0, 1, -1)), (0,) * 5)


@pytest.mark.parametrize("content", ["0 1", "0 1\n2 3", "1 2\n3 4\n5 6", "a b", CSV])
def test_what_leaves_no_doubt_has_no_note(read, content):
    assert read(content)[1] == []


@pytest.mark.parametrize(
    ("content", "note"),
    [
        ("0 1 2\n1 2 5", "third column is taken for the weight"),
        ("u,v,J\n0,1,2", "'J' is taken for the weight"),
        ("u,v,timestamp\n0,1,2", "ignored on the edges: 'timestamp'; every weight is 1"),
        ("# u v id\n0 1 2", "ignored on the edges: 'id'"),
        ("0 1 {'length': 2}", "ignored on the edges: 'length'"),
        ("0 1 {'weight': 2}\n1 2 {}", "taken as 1 for 1 of the 2 edges, where none is given"),
        ("left right\n1 2", "line 1 is taken for a header"),
        ("3 2\n1 2 1\n2 3 1", "line 1 is taken for the counts"),
        ("4 2\n1 2 1\n2 3 1", "numbered from 1 to 4"),
        ("4 2\n1 2 1\n2 3 1", "no edge keep their qubits: 1 of 4"),
        ("4 1\n1 2\n2 3\n3 4", "line 1 is taken for an edge"),
        ("0 1\n1 5", "an unused number gets no qubit"),
        ("u v\nhub 1\nhub 2", "in order of first appearance"),
        ("Ann Bo\nBo Ann.", "'Ann', 'Ann.' are taken for two vertices"),
        ("a b\n#c a\nb d", "taken for comments: 1 (first: line 2)"),
        ("# u v\n3 3\n1 2\n2 3\n3 1", "line 2 is taken for the counts"),
        ("# u to v\n0 1 2", "third column is taken for the weight"),
        ("Ann Bo\nBo ann", "'Ann', 'ann' are taken for two vertices"),
        ("é b".encode("cp1252"), "read as cp1252"),
    ],
)
def test_what_is_assumed_is_said(read, content, note):
    assert note in "\n".join(read(content)[1])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "has no edges"),
        ("# none\nsource,target\n", "has no edges"),
        ("p edge 3 0", "has no edges"),
        ("0 1\n\n2 2", "line 3 is a loop at '2'"),
        ("0 1\n1 2\n0 1", "line 3 repeats the edge between '0' and '1' of line 1;"),
        ("0 1\n1 2\n2 1", "line 3 repeats .* of line 2, in the other direction"),
        *[
            (f"a b 1\nb c {weight}", "line 2: the weight .* is not a finite number")
            for weight in ("nan", "-inf", "1e999", "heavy", "1_0", "1/2", "5%")
        ],
        ("a b nan\nc d 1", "line 1: the weight 'nan'"),
        ("u,v,weight\n0,1,2\n1,2,", "line 3: the weight '' is not"),
        ("0 1 {'weight': None}", "line 1: the weight"),
        ("0 1 {'weight': 2", "line 1: .* is not a dictionary"),
        ("0 1 3 {'weight': 2}", "line 1 has both"),
        ("0;1;1,250\n1;2;3", "line 1: the comma .* decimals or thousands"),
        ("0;1;1.250\n1;2;0,5", "line 2: the comma"),
        ("1 2\n2 3\n3 01", r"'1' \(line 1\) and '01' \(line 3\) may be one vertex"),
        ("1 2\n2 3\n3 1.0", "may be one vertex"),
        ("p edge 3 2\ne 1 2\ne 3 01", r"'1' \(line 2\) and '01' \(line 3\)"),
        ("é b\nb e\u0301", "may be one vertex"),
        ("0 1 2\n1 2", "line 2 has 2 columns, but line 1 has 3"),
        ("u v\n0 1 2", "line 2 has 3 columns, but line 1 has 2"),
        ("0,1\n1 2", "line 2 has 1 column,"),
        ("0 1 2 3\n1 2 3 4", "line 1 has 4 columns"),
        # Headers.
        ("person friend\nann bo\nbo cy", "line 1: .* may be a header or an edge"),
        ("u v\nv w\nw u", "line 1: .* may be a header or an edge"),
        ("a,b,c\n0,1,2", "line 1: .* does not say which columns"),
        ("u,v,w,J\n0,1,2,3", "each of 'w', 'J' may be the weight"),
        ("u,v,weight,weight\n0,1,2,3", "line 1 names two columns 'weight'"),
        ("nodes 3\n0 1\n1 2", "line 1: 'nodes' is unlike the other names"),
        ("u,v\n0,1\n1,2\nTotal,2", "line 4: 'Total' is unlike"),
        ("u,v\n0,NaN\n1,2\nNaN,2", "line 2: 'NaN' is unlike"),
        ("x,y\n0.5,0.25\n1.5,0.25", "line 2: '0.5' is unlike"),
        ("1 2 #N/A\n2 3 #N/A", "line 1: the weight '#N/A'"),
        ("#REF!,1\n1,2", "line 1: '#REF!' does not look like"),
        pytest.param("0 " + "(" * 10_000, "characters on a line than the limit", id="long"),
        ("0.5 0 1\n1.5 1 2", "line 1: '0.5' is unlike"),
        ("e 1 2\ne 2 3", "line 1: 'e' is unlike"),
        *[
            (lines, "line [12]: .* does not look like the name")
            for lines in (
                "u,v\n(0, 1)\n(1, 2)",
                "0 -- 1\n1 -- 2",
                "a: b\nb: c\na: c",
                "0,,2\n1,2,2",
            )
        ],
        # Counts.
        ("4 3\n3 2\n2 1\n1 0", "line 1 may be an edge, or count 4 vertices and 3 edges"),
        ("4 6\n1 2\n2 3\n3 4", "count 4 vertices and 6 edges, where 3 edges follow"),
        ("4 2 1\n0 1 1\n1 3 1", "line 1 may be an edge, or count"),
        ("3 3\n1 2 1\n2 3 1", "line 1 counts 3 vertices and 3 edges, but the file has 2"),
        ("3 2\n1 2 1\n2 4 1", "line 3: '4' is not a vertex from 1 to 3"),
        ("3 2\n0 2 1\n2 3 1", "line 3: '3' is not a vertex from 0 to 2"),
        ("p edge 3 1\ne 1 2\ne 2 3", "but the file has 2 edges"),
        ("p edge 2 1\ne 1 2 3 4", "line 2: an edge is two vertices"),
        ("p edge 2 1\nn 1 5\ne 1 2", "line 2: 'n 1 5' is not read"),
        ("p sp 2 1\na 1 2 3", "line 2 makes it a directed graph"),
        ("p edge 999999999999 1\ne 1 2", "more vertices than the limit"),
        # Other tables.
        ("0 1 1\n1 0 1\n1 1 0", "adjacency matrix"),
        ("1 2 3\n2 4 5\n3 5 6", "adjacency matrix"),
        ("0,1,0,1\n1,0,1,0\n0,1,0,1\n1,0,1,0", "adjacency matrix"),
        (",a,b,c\na,0,1,1\nb,1,0,1\nc,1,1,0", "adjacency matrix"),
        ("0 1 2\n1 2\n2", "adjacency list"),
        ("0 1 3\n1 2 0\n2 3 1\n3 0 2", "adjacency list"),
        ("1 4\n0 2\n1 3\n2 4\n3 0", "adjacency list"),
        ("1,5,6\n2,6,7\n3,7,8\n4,8,5", "first column may number the rows"),
        ("0,1,2\n1,2,0.5\n2,3,1.5\n3,1,2.5", "first row may number the columns"),
        ("0 1 1700000000\n1 2 1700000060", "third column may hold times"),
        (b"PK\x03\x04 0 1", "is an archive or a workbook"),
        (bytes(range(8)) * 50, "is not text; give one graph"),
        (gzip.compress(CSV.encode(), mtime=0)[:-9], "damaged"),
    ],
)
def test_a_refusal_names_the_file_the_place_and_the_cause(read, content, cause):
    with pytest.raises(BadInput, match=f"graph.dat: .*{cause}"):
        read(content)


@pytest.mark.parametrize(
    "rows", ["1 2 3\n2 4 5\n3 5 6", "5 6 1\n6 7 2\n7 8 3\n8 5 4", "4 2 1\n0 1 1\n1 3 1"]
)
def test_a_header_settles_a_doubt(read, rows):
    graph, _ = read("source target weight\n" + rows)
    found = [f"{graph.names[u]} {graph.names[v]} {weight:g}" for u, v, weight in graph.edges]
    assert found == rows.split("\n")


@pytest.mark.parametrize("weights", [(1, 2, 3, 4), (2, 5, 7, 9), (2, 3, 0, 1)])
def test_a_ring_with_whole_weights_needs_no_header(tmp_path, weights):
    (tmp_path / "ring").write_text(
        "".join(f"{n} {(n + 1) % 4} {w}\n" for n, w in enumerate(weights))
    )
    graph, notes = read_graph(tmp_path / "ring")
    assert graph.edges == tuple((n, (n + 1) % 4, w) for n, w in enumerate(weights))
    assert "the third column is taken for the weight" in notes[0]


def test_a_first_row_that_pandas_may_have_written_gets_a_note(tmp_path):
    (path := tmp_path / "graph.csv").write_text("0,1\n0,2\n2,3\n3,1\n")
    graph, notes = read_graph(path)
    assert (len(graph.edges), ["pandas" in note for note in notes]) == (4, [True])
