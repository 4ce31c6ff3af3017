#include <mspgemm/graph/ktruss.hpp>
#include <mspgemm/io/write.hpp>

#include "support/reading.hpp"
#include "support/seeds.hpp"

namespace mspgemm::test {
namespace {

TEST(Names, AreExactTextAndGiveIdsInTheirOrder) {
  const Reading reading("source,target\nmill,Mill\n\" mill\",007\nMill,\"7\"\n\"say \"\"hi\"\"\",mill\nweir,lock\n");
  const graph::Graph graph = graph::make_graph(graph::Space(), reading.file.list);
  const std::vector<std::string> names = {" mill", "007", "7", "Mill", "lock", "mill", "say \"hi\"", "weir"};
  ASSERT_EQ(graph.vertices(), names.size());
  for (graph::Vertex v = 0; v < 8; ++v) {
    EXPECT_EQ(graph.names[graph.ids(v)], names[v]);
    EXPECT_EQ(graph.vertex_labelled(names[v]), v);
  }
  EXPECT_TRUE(throws<std::invalid_argument>([&] { graph.vertex_labelled("MILL"); }, {"no vertex 'MILL'"}));
  EXPECT_EQ(graph::ktruss(graph::Space(), graph, 3).label(5), "mill");
  EXPECT_EQ(graph::max_truss(graph::Space(), graph).truss.label(5), "mill");
  EXPECT_EQ(Reading("7 007\n7 7.0\n", with_names()).graph(),
            (Labelled{{"007", {"7"}}, {"7", {"007", "7.0"}}, {"7.0", {"7"}}}));
}

TEST(Names, MustAscendAndCoverTheIds) {
  EXPECT_TRUE(throws<std::invalid_argument>([] { graph::Names({"b", "a", "c"}); }, {"ascending"}));
  graph::EdgeList list = Reading("0 1\n1 3\n").file.list;
  list.names = graph::Names({"a", "b", "c"});
  EXPECT_TRUE(throws<std::invalid_argument>([&] { graph::make_graph(graph::Space(), list); }, {"id 3", "3 names"}));
  EXPECT_EQ(graph_of({{5, 90}}).vertex_labelled("90"), 1);
}

TEST(Names, AreTheSameInEveryEncoding) {
  const Labelled expected = {{"Öl", {"a", "€"}}, {"a", {"Öl"}}, {"€", {"Öl"}}};
  EXPECT_EQ(Reading("Öl a\nÖl €\n").graph(), expected);
  const Reading windows("\xd6l a\n\xd6l \x80\n");
  EXPECT_EQ(windows.graph(), expected);
  EXPECT_NE(windows.notes.find("Windows-1252"), std::string::npos);
  const auto wide = [](std::u16string_view text) {
    std::string bytes = "\xff\xfe";
    for (const char16_t c : text) bytes += {static_cast<char>(c & 0xffU), static_cast<char>(c >> 8U)};
    return bytes;
  };
  EXPECT_EQ(Reading(wide(u"Öl a\nÖl €\n")).graph(), expected);
  EXPECT_EQ(Reading(wide(u"𝔸 𝔹\n𝔹 a\n")).graph().at("𝔹"), (std::set<std::string>{"a", "𝔸"}));
  EXPECT_TRUE(is_refused(wide(u"a b\nb \xd800\n"), {"UTF-16", "damaged"}));
}

TEST(Names, AFirstRowIsAnEdgeUnlessItReadsAsAHeading) {
  for (const char* text : {"source sink\nsource a\na sink\n", "u v\nv w\nw u\n", "n1 n2\nn3 n4\nn4 n5\nn6 n7\n"})
    EXPECT_EQ(Reading(text).file.list.edges.extent(0), std::count(text, text + strlen(text), '\n')) << text;
  for (const char* heading : {"From,To", "protein1,protein2", "Gene A,Gene B", "# u,v", ":START_ID,:END_ID"}) {
    const Reading reading(heading + std::string("\nx,y\ny,z\nz,x\n"));
    EXPECT_EQ(reading.graph().size(), 3U) << heading;
    EXPECT_EQ(reading.warnings, "") << heading;
  }
  EXPECT_TRUE(Reading("Hero,Villain\nx,y\ny,z\nz,x\n").warns_of("--skip-rows 1"));
}

TEST(Names, ThatStartAsCommentsDoAreNotLostInSilence) {
  EXPECT_EQ(Reading("#a,#b\n#b,c\nc,#a\n# remark, here\n").graph().at("#a"), (std::set<std::string>{"#b", "c"}));
  const std::string text = "a,b\nb,c\n#d,a\n";
  EXPECT_TRUE(Reading(text).warns_of("--names"));
  EXPECT_EQ(Reading(text, with_names()).graph().count("#d"), 1U);
}

TEST(Names, WhatIsNoListOfThemIsRefused) {
  EXPECT_TRUE(is_refused("1 2\n2 3\nNA NA\n3 4\n", {"line 3", "'NA NA'", "--skip-missing"}));
  EXPECT_TRUE(is_refused("e 1 2\ne 2 3\ne 1 3\n", {"--columns 2,3"}));
  EXPECT_TRUE(is_refused("1 Alice\n2 Bob\n3 Carol\n", {"'Alice'", "--names"}));
  EXPECT_TRUE(is_refused("a -> b;\nb -> c;\n", {"part of a format"}));
  EXPECT_TRUE(is_refused("  id 1\n ]\n node [\n  id 2\n ]\n node [\n  id x\n  label y\n", {"line"}));
  EXPECT_TRUE(is_refused("<node id=\"a\">\n<node id=\"b\">\n", {"part of a format"}));
  EXPECT_TRUE(
      is_refused("It was a dark night\nand the rain\nfell in torrents on us\nall day\n", {"differ in their number"}));
  EXPECT_TRUE(is_refused("a binds b\nb binds c\nc blocks a\n", {"--columns 1,3"}));
  EXPECT_TRUE(is_refused("Not Found\n", {"heading"}));
  EXPECT_TRUE(is_refused("source,target\n", {"no edges"}));
  const std::string start = "from,to\na,b\nb,c\nc,a\n";
  EXPECT_TRUE(is_refused(start + "depot, old,a\n", {"line 5", "3 fields", "quotes"}));
  EXPECT_TRUE(is_refused(start + "a,\n", {"line 5", "two vertex ids"}));
  EXPECT_TRUE(is_refused(start + "\"a,b\nb,c\n", {"line 5", "quote"}));
  EXPECT_TRUE(is_refused(start + start, {"line 5", "repeats the heading"}));
  EXPECT_TRUE(is_refused(start + "#N/A,a\n", {"line 5", "spreadsheet"}));
  EXPECT_TRUE(is_refused(start + "a,b\1\n", {"line 5", "control character"}));
}

TEST(Differential, AnyNamesAreWrittenAsTextAndReadBack) {
  for_each_seed(150, {}, [](Dice& dice, Seen& /*seen*/) {
    std::set<std::string> distinct;
    for (const std::size_t count = dice.magnitude(2, 30); distinct.size() < count;) {
      std::string name;
      for (std::size_t parts = dice.between(1, 3); parts != 0; --parts) {
        name += dice.pick({"a",  "1",  "0",  "=",          "+",    "-",      "@",     "#",         "%",     "'",
                           "\"", "\t", "\n", "\r\n",       " ",    ",",      ";",     "{",         "<",     "é",
                           "e",  ".",  ":",  "p edge 1 1", "#N/A", "source", "% bip", "*Vertices", "# GMT "});
      }
      distinct.insert(name);
    }
    Pairs pairs;
    for (std::size_t v = 1; v < distinct.size(); ++v) pairs.emplace_back(v, dice.below(v));
    graph::Graph graph = graph_of(pairs);
    graph.names = graph::Names({distinct.begin(), distinct.end()});
    const Folder folder;
    io::OutputFile file(folder / "out");
    io::write_edges(file, graph);
    const std::string text = load(folder / "out");
    SCOPED_TRACE(testing::PrintToString(text));
    const Reading reading(text);
    EXPECT_EQ(reading.graph(), labelled(graph));
    EXPECT_EQ(reading.warnings, "");
    bool is_in_quotes = false;
    for (std::size_t c = text.find('\n'); c + 1 < text.size(); ++c) {
      is_in_quotes = is_in_quotes != (text[c] == '"');
      if (is_in_quotes || (text[c] != '\n' && text[c] != '\t')) continue;
      EXPECT_EQ(std::string_view("=+-@").find(text[c + (text[c + 1] == '"' ? 2 : 1)]), std::string_view::npos);
    }
  });
}

}  // namespace
}  // namespace mspgemm::test
