// What each format refuses, and the files that lie between two formats.

#include <numeric>

#include "support/reading.hpp"
#include "support/seeds.hpp"

namespace mspgemm::test {
namespace {

using io::Format;
using Record = std::vector<std::string>;

TEST(Metis, CountsAreCheckedAgainstTheBody) {
  const std::string body = "2 3 4\n1 3 4\n1 2 4\n1 2 3 5 6\n4 6\n4 5 7\n6 8\n7\n";
  EXPECT_EQ(Reading("8 11\n" + body + "\n\n").graph().size(), 8U);
  EXPECT_TRUE(is_refused("8 12\n" + body, {"line 1", "promises 12 edges", "22 neighbours"}));
  EXPECT_TRUE(is_refused("12 11\n" + body, {"promises 12 vertices", "lines for 8"}));
  EXPECT_TRUE(is_refused("2000000000 11\n" + body, {"promises 2000000000 vertices"}));
  EXPECT_TRUE(is_refused("8 9000000000000000000\n" + body, {"promises 9000000000000000000 edges"}));
  EXPECT_TRUE(is_refused("8 11\n" + body + "1\n", {"lines for 9"}));
  EXPECT_TRUE(is_refused("8 11\n" + replace_all(body, '8', "9"), {"line 8", "'9'", "from 1 to 8"}));
  EXPECT_TRUE(is_refused("8 11\n" + replace_all(body, '8', "1"), {"both ends"}));
  EXPECT_TRUE(is_refused("8 11 1\n" + body, {"line 2", "edge weights"}, read_as(Format::Metis)));
  EXPECT_TRUE(is_refused("8 11 7\n" + body, {"line 1", "header"}, read_as(Format::Metis)));
}

TEST(Metis, ThatIsAlsoAnEdgeListIsReadAsOneWithAWarning) {
  const std::string ring = "4 4\n2 4\n1 3\n2 4\n1 3\n";
  const Reading plain(ring);
  EXPECT_EQ(plain.file.list.edges.extent(0), 5U);
  EXPECT_TRUE(plain.warns_of("--format metis"));
  EXPECT_EQ(pairs_of(Reading(ring, read_as(Format::Metis)).file.list), (Pairs{{1, 2}, {1, 4}, {2, 3}, {3, 4}}));
  EXPECT_EQ(Reading("4 6\n2 3 4\n1 3 4\n1 2 4\n1 2 3\n").file.format, Format::Metis);
}

TEST(Metis, MayListEachEdgeAtOneEnd) {
  const Reading once("4 4\n2 3\n3\n4\n\n");
  EXPECT_EQ(once.file.format, Format::Metis);
  EXPECT_EQ(pairs_of(once.file.list), (Pairs{{1, 2}, {1, 3}, {2, 3}, {3, 4}}));
  EXPECT_EQ(Reading("3 6\n2 3\n3 3\n1 1\n").file.format, Format::Edges);
}

TEST(Metis, OfARegularGraphIsKnownWhereverItIsCut) {
  for (const std::size_t reach : {1, 2, 3}) {
    constexpr std::size_t order = 23;
    std::vector<std::size_t> ids(order);
    std::iota(ids.begin(), ids.end(), 1);
    Dice(reach).shuffle(ids);
    Rows rows(order);
    for (std::size_t v = 0; v < order * reach; ++v) {
      const std::size_t u = ids[v % order];
      const std::size_t w = ids[(v % order + v / order + 1) % order];
      rows[u - 1].insert(w);
      rows[w - 1].insert(u);
    }
    const std::string whole = number_of(order) + " " + number_of(order * reach) + "\n" +
                              list_rows(
                                  rows, [](std::size_t /*u*/) { return ""; },
                                  [](std::size_t /*u*/, std::size_t v) { return ' ' + number_of(v); });
    // Before its third line, such a file is as good an edge list.
    std::size_t size = 0;
    for (int line = 0; line < 3; ++line) size = whole.find('\n', size) + 1;
    for (; size + 1 < whole.size(); ++size) {
      std::string said;
      try {
        said = Reading(whole.substr(0, size)).warnings;
      } catch (const io::InputError& error) {
        said = error.what();
      }
      EXPECT_NE(said.find("METIS"), std::string::npos) << said << "\n" << whole.substr(0, size);
    }
  }
}

TEST(Dimacs, CountsAreCheckedAgainstTheBody) {
  EXPECT_TRUE(is_refused("p sp 3 3\na 1 2 5\na 2 3 5\n", {"line 1", "promises 3 edges", "has 2"}));
  EXPECT_TRUE(is_refused("p edge 3 9000000000000\ne 1 2\n", {"promises 9000000000000"}));
  EXPECT_TRUE(is_refused("p edge 2000000000 1\ne 1 2\n", {"2000000000 vertices", "--max-dimension"}));
  EXPECT_TRUE(is_refused("p edge 3 1\ne 0 1\n", {"line 2", "from 1 to 3"}));
  EXPECT_TRUE(is_refused("p edge 3 1\ne 1 2\np edge 3 1\n", {"line 3"}));
  EXPECT_TRUE(is_refused("e 1 3\np edge 3 1\ne 1 2\n", {"line 1", "above"}));
  EXPECT_TRUE(is_refused("p cnf 3 1\n1 -2 0\n", {"formula"}));
  EXPECT_TRUE(is_refused("p aux sp co 3\nv 1 5 6\n", {"coordinates"}));
  EXPECT_TRUE(Reading("p col 3 1\ne 1 2\ne 2 1\n").warns_of("both directions"));
}

TEST(Dimacs, ArcsHaveADirectionAndEdgesHaveNone) {
  const auto directed = [](const char* text) {
    return neighbours_of(graph::make_graph(graph::Space(), Reading(text).file.list, graph::Direction::Directed));
  };
  EXPECT_EQ(directed("p max 3 1\nn 1 s\nn 3 t\na 1 2 9\n"), (Neighbours{{1, {2}}, {2, {}}, {3, {}}}));
  EXPECT_EQ(directed("p edge 2 1\ne 1 2\n"), (Neighbours{{1, {2}}, {2, {1}}}));
}

TEST(AdjacencyList, OfOneLengthGetsAWarningAndACutEdgeListIsNone) {
  EXPECT_TRUE(Reading("1 2 3 4\n2 1 3 5\n3 1 2 6\n4 1 5 6\n5 2 4 6\n6 3 4 5\n").warns_of("--format adjlist"));
  EXPECT_TRUE(is_refused("0 1 1\n1 2 3\n2\n", {"line 3", "two vertex ids"}));
  EXPECT_TRUE(is_refused("# GMT Mon\n0 1\n1 {}\n1 0\n", {"multi-line"}));
  EXPECT_EQ(graph::make_graph(graph::Space(), Reading("1 2\n900\n", read_as(Format::AdjacencyList)).file.list).loops,
            0U);
}

TEST(Table, MustBeSquareAndLabelOneSetOfVertices) {
  const Labelled path = {{"a b", {"c"}}, {"c", {"a b", "d"}}, {"d", {"c"}}};
  EXPECT_EQ(Reading(",d,a b,c\na b,,,1\nc,1,1,\nd,,,1\n").graph(), path);
  EXPECT_EQ(Reading("\"a.b\" \"c\" \"d\"\n\"a b\" 0 1 0\n\"c\" 1 0 1\n\"d\" 0 1 0\n").graph(), path);
  EXPECT_EQ(Reading("0,1,2\n0,1,0\n1,0,1\n0,1,0\n").graph().at("1"), (std::set<std::string>{"0", "2"}));
  EXPECT_TRUE(is_refused("0 1 1 0\n1 0 1 0\n1 1 0 1\n", {"3 rows and 4 columns"}));
  EXPECT_TRUE(is_refused("0 1 1 0\n1 0 1\n1 1 0 1\n0 0 1 0\n", {"line 2", "3 cells"}));
  EXPECT_TRUE(is_refused(",x,y,z\na,0,1,1\nb,1,0,0\nc,1,1,0\n", {"different labels"}));
  EXPECT_TRUE(is_refused(",a,b,c\na,0,1,1\nb,1,0,NA\nc,1,1,0\n", {"line 3", "'NA'"}));
  EXPECT_TRUE(is_refused(",a,b,c\na,0,1,1\nb,1,0,0\nc,1,0,0\ntotal,2,1,1\n", {"4 rows and 3 columns"}));
  EXPECT_TRUE(Reading("a,b,c,d,label\n0,1,1,0,a\n1,0,1,0,b\n1,1,0,1,c\n0,0,1,0,d\n").warns_of("--format table"));
  EXPECT_EQ(Reading("0 1\n1 0\n").file.format, Format::Edges);
  EXPECT_EQ(Reading("1 2 5\n2 3 1\n3 1 2\n").file.format, Format::Edges);
}

TEST(EdgeRows, MustHaveOneLength) {
  EXPECT_TRUE(Reading("0 1 1 2\n1 0 2 1\n").warns_of("--format edge-rows"));
  EXPECT_TRUE(is_refused("1 2 3\n2 3\n", {"line 2", "3 sources", "2 targets"}, read_as(Format::EdgeRows)));
  EXPECT_TRUE(is_refused("1 2\n2 3\n3 4\n4 5\n", {"edge-rows"}, read_as(Format::EdgeRows)));
}

TEST(Columns, AreChosenByNumberOrHeading) {
  const std::string text = "when,Caller,callee,length\n5,1,2,60\n6,2,3,70\n";
  io::ReadOptions options;
  for (const auto& columns : {Record{"3", "2"}, Record{"callee", "caller"}}) {
    options.columns = columns;
    EXPECT_EQ(pairs_of(Reading(text, options).file.list), (Pairs{{2, 1}, {3, 2}}));
  }
  options.columns = {"caller", "other"};
  EXPECT_TRUE(is_refused(text, {"no column", "'other'", "'callee'"}, options));
  options.columns = {"1", "9"};
  EXPECT_TRUE(is_refused(text, {"column 9", "have 4"}, options));
  options.columns = {"0", "1"};
  EXPECT_TRUE(throws<std::invalid_argument>([&] { const Reading reading(text, options); }, {"from 1 on"}));
}

TEST(Columns, EdgeNumbersAreToldFromSortedEnds) {
  std::string roads;
  std::string mesh;
  for (std::size_t e = 0; e < 40000; ++e) {
    const std::size_t v = e - e / 50;
    if (e < 1000) roads += number_of(e) + " " + number_of(v) + " " + number_of(v + 1) + " 0.25\n";
    mesh += number_of(e / 4) + " " + number_of(e / 4 + 1 + e % 7) + " " + number_of(e * 7919 % 10007) + "\n";
  }
  EXPECT_TRUE(Reading(roads).warns_of("--columns 2,3"));
  EXPECT_EQ(Reading(mesh).warnings, "");
}

TEST(Columns, ThatCannotBeEndsGetAdviceByNumberEvenUnderNames) {
  const std::string triples = "1\tlikes\t2\n2\tknows\t3\n1\tknows\t3\n";
  EXPECT_TRUE(is_refused(triples, {"--columns 1,3"}));
  EXPECT_TRUE(Reading(triples, with_names()).warns_of("--columns 1,3"));
  EXPECT_TRUE(is_refused("0.5,ann,bob\n0.25,bob,cy\n", {"--columns 2,3"}));
}

TEST(MissingEnds, NameTheFlagThatDropsAndCountsThem) {
  io::ReadOptions skipping;
  skipping.skip_missing = true;
  for (const std::string mark : {"", "NA", "\\N", "NULL", "nan", "None", "#N/A"}) {
    for (const std::string form : {"U,V", "U\tV\t7", "7|U|V", "U;V;0,5"}) {
      for (const bool has_names : {false, true}) {
        const auto id = [&](std::size_t v) { return has_names ? word_of(v) : number_of(v); };
        const auto row = [&](const std::string& u, const std::string& v) {
          return (form + "\n").replace(form.find('V'), 1, v).replace(form.find('U'), 1, u);
        };
        const std::string heading = form[0] == '7' ? row("source", "target").replace(0, 1, "id") : "";
        const std::string whole = heading + row(id(1), id(2)) + row(id(2), id(3)) + row(id(1), id(3));
        const std::string text = whole + row(id(3), mark) + row(id(1), id(2)) + row(mark, id(9));
        SCOPED_TRACE(text);
        if (has_names && !mark.empty() && mark[0] != '#') {
          EXPECT_TRUE(Reading(text).warns_of("--skip-missing"));
        } else {
          EXPECT_TRUE(is_refused(text, {"--skip-missing"}));
        }
        const Reading skipped(text, skipping);
        EXPECT_EQ(skipped.graph(), Reading(whole).graph());
        EXPECT_EQ(skipped.file.missing, 2U);
        EXPECT_EQ(skipped.warnings, "");
      }
    }
  }
}

TEST(Index, ThatLacksItsFirstNumberLosesNoEdge) {
  EXPECT_EQ(Reading(",src,dst\n,1,2\n1,1,3\n2,2,3\n").graph(), Reading("1 2\n1 3\n2 3\n").graph());
}

TEST(PaddedIds, GetANoteThatNamesTheFlag) {
  for (const char* text : {"007 010\n010 011\n", "007|010\n010|011\n", "007: 010 011\n010: 011\n"}) {
    EXPECT_NE(Reading(text).notes.find("--names keeps them"), std::string::npos) << text;
    EXPECT_EQ(Reading(text, with_names()).graph().count("007"), 1U) << text;
  }
  EXPECT_EQ(Reading("0 1 05\n1 2 07\n").notes, "");
}

TEST(Columns, ARowOfTotalsGetsAWarning) {
  EXPECT_TRUE(Reading("id,from,to\n1,1,2\n2,2,3\nTotal,3,5\n").warns_of("totals"));
}

TEST(Columns, AfterTheEndsAreNotTakenForThem) {
  for (const char* heading :
       {"a,b,start,end", "caller,callee,from,to", "user,item,rating1,rating2", "# edges,from,to,x"}) {
    const Reading reading(heading + std::string("\n1,2,50,60\n2,3,70,80\n"));
    EXPECT_EQ(pairs_of(reading.file.list), (Pairs{{1, 2}, {2, 3}})) << heading;
    EXPECT_EQ(reading.warnings, "") << heading;
  }
}

TEST(SkippedRows, AreNoCommentsAndKeepTheLineNumbers) {
  io::ReadOptions options;
  options.skip_rows = 2;
  EXPECT_EQ(pairs_of(Reading("# a\n\n9 9\n% b\n8 8\n1 2\n", options).file.list), (Pairs{{1, 2}}));
  EXPECT_TRUE(is_refused("9 9\n8 8\n1 2\n3 x\n", {"line 4"}, options));
  EXPECT_TRUE(is_refused("9 9\n", {"--skip-rows", "1 rows"}, options));
}

TEST(Weights, AreToldFromTimesAndOnes) {
  for (const char* text : {"1 2 0.5\n2 3 2\n", "a b 3\nb c 4\n", "1 2 {'weight': 3}\n", "p sp 2 1\na 1 2 5\n",
                           "%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 4\n2 3 5\n"})
    EXPECT_TRUE(Reading(text).file.has_weights) << text;
  for (const char* text :
       {"1 2\n2 3\n", "1 2 1\n2 3 1\n", "1 2 1500000000\n2 3 1500000007\n", "id,from,to\n7,1,2\n8,2,3\n"})
    EXPECT_FALSE(Reading(text).file.has_weights) << text;
}

TEST(OtherFormats, AreRefusedByName) {
  const std::vector<std::pair<const char*, const char*>> files = {
      {"GML", "Creator \"x\"\ngraph\n[\n node\n [\n  id 1\n ]\n]\n"},
      {"GML", "# made up\nGRAPH [ node [ id 1 ] ]"},
      {"GraphML", "<?xml version='1.0'?>\n<!-- x -->\n<graphml xmlns='y'>\n"},
      {"GEXF", "<gexf version='1.3'><graph>"},
      {"web page", "<!DOCTYPE html>\n<html>"},
      {"Harwell-Boeing", "title   key\n 4 1 1 2 0\nRUA 3 3 3 0\n(16I5) (16I5) (5E16.8)\n 1 2 3 4\n 2 3 1\n"},
      {"DOT", "digraph G {\n1 -> 2;\n}\n"},
      {"JSON", "{\"nodes\": [1, 2],\n\"links\": [[1, 2]]}"},
      {"Pajek", "*Vertices 2\n*Edges\n1 2\n"},
      {"UCINET", "DL N=3\nformat=edgelist1\ndata:\n1 2\n"},
      {"GDF", "nodedef>name VARCHAR\na\nedgedef>node1,node2\na,a\n"},
      {"Git LFS", "version https://git-lfs.example/spec/v1\noid sha256:00\nsize 5\n"},
      {"NumPy", "\x93NUMPY\1"},
      {"bipartite", "% bip unweighted\n1 1\n"}};
  for (const auto& [format, text] : files) EXPECT_TRUE(is_refused(text, {format}));
}

}  // namespace
}  // namespace mspgemm::test
