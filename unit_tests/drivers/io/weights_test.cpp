#include "support/reading.hpp"

namespace mspgemm::test {
namespace {

io::ReadOptions with_weights(const std::string& column = "", io::Format format = io::Format::Auto) {
  io::ReadOptions options = read_as(format);
  options.weighted = column.empty();
  options.weight_column = column;
  return options;
}

/// Each edge's weight, in the order of the vertices.
std::vector<double> weights_in(const std::string& bytes, const io::ReadOptions& options = with_weights()) {
  const graph::Graph graph = graph::make_graph(graph::Space(), Reading(bytes, options).file.list);
  std::vector<double> weights;
  for (graph::Vertex u = 0; u < graph.adjacency.numRows(); ++u) {
    for (std::size_t p = graph.adjacency.graph.row_map(u); p < graph.adjacency.graph.row_map(u + 1); ++p) {
      if (graph.adjacency.graph.entries(p) > u) weights.push_back(graph.weights(p));
    }
  }
  return weights;
}

TEST(ReadWeights, ComeFromEveryFormatThatHasThem) {
  const std::vector<double> expected = {4, 2.5, 7};
  for (const char* bytes : {
           "1 2 4\n2 3 2.5\n3 4 7\n",
           "# roads\n1\t2\t4\r\n2\t3\t25e-1\r\n4\t3\t7\r\n3\t4\t9\r\n4\t4\t0\r\n",
           "1 2 4 1500000000\n2 3 2.5 1500000001\n3 4 7 1500000002\n",
           "source,target,lanes,length\na,b,1,4\nb,c,2,2.5\nc,d,2,7\n",
           ",weight,source,target\n0,4.0,1,2\n1,2.5,2,3\n2,7.0,3,4\n",
           "from;to;km\n1;2;4\n2;3;2,500\n3;4;7\n",
           "\"from\" \"to\" \"cost\"\n\"1\" 1 2 4\n\"2\" 2 3 2.5\n\"3\" 3 4 7\n",
           "1 2 {'weight': 4}\n2 3 {'lanes': 2, 'weight': 2.5}\n3 4 {'weight': np.float64(7.0), 'lanes': 1}\n",
           "%%MatrixMarket matrix coordinate real symmetric\n4 4 4\n2 1 4\n3 2 2.5\n4 3 7\n4 4 -1\n",
           "%%MatrixMarket matrix array real symmetric\n4 4\n0\n4\n0\n0\n0\n2.5\n0\n0\n7\n0\n",
           "c roads\np sp 4 4\na 1 2 4\na 2 3 2.5\na 3 4 7\na 1 1 0\n",
           ",a,b,c,d\na,0,4,0,0\nb,4,0,2.5,0\nc,0,2.5,0,7\nd,0,0,7,0\n",
           "0 4 0 0\n4 0 2.5 0\n0 2.5 0 7\n0 0 7 0\n",
       }) {
    EXPECT_EQ(weights_in(bytes), expected) << bytes;
    EXPECT_EQ(Reading(bytes).file.list.weights.size(), 0U) << bytes;
  }
  EXPECT_EQ(weights_in("4 3 1\n2 4\n1 4 3 2\n2 2 4 7\n3 7\n"), (std::vector<double>{4, 2, 7}));
  EXPECT_EQ(weights_in("1 2 3\n2 3 4\n4 2.5 7\n", with_weights("", io::Format::EdgeRows)), expected);
  for (const char* column : {"4", "Time"})
    EXPECT_EQ(weights_in("u,v,length,time\n1,2,1,4\n2,3,1,2.5\n3,4,1,7\n", with_weights(column)), expected);
  EXPECT_EQ(weights_in("1 2 {'km': 4}\n2 3 {'km': 2.5}\n3 4 {'km': 7}\n", with_weights("km")), expected);
}

TEST(ReadWeights, StayWithTheirEdgesInAFileOfManyPieces) {
  for (const std::string prefix : {"", "n"}) {
    std::string bytes;
    for (int v = 100000; v < 160000; ++v)
      bytes.append(prefix)
          .append(std::to_string(v))
          .append(",")
          .append(prefix)
          .append(std::to_string(v + 1))
          .append(",")
          .append(std::to_string(v))
          .append(".5\n");
    const std::vector<double> weights = weights_in(bytes);
    ASSERT_EQ(weights.size(), 60000U);
    for (std::size_t e = 0; e < weights.size(); ++e) ASSERT_EQ(weights[e], 100000.5 + static_cast<double>(e));
  }
}

TEST(ReadWeights, ABadOneIsRefusedWithItsLine) {
  for (const std::string bad : {"0", "-1", "inf", "nan"}) {
    for (const std::string start :
         {"1 2 4\n2 3 5\n3 4 ", "c\np sp 4 1\na 3 4 ", "%%MatrixMarket matrix coordinate real general\n4 4 1\n3 4 "})
      EXPECT_TRUE(is_refused(start + bad + "\n", {"line 3", "above zero"}, with_weights()));
  }
  EXPECT_TRUE(is_refused("1\t2\t4\t9\n2\t3\t\t9\n3\t4\t1\t9\n", {"line 2", "has no weight"}, with_weights()));
  EXPECT_TRUE(is_refused("1,2,4\n2,3,1,250\n3,4,1\n", {"line 2", "hold a comma"}, with_weights()));
  EXPECT_TRUE(is_refused("1,2,4\n2,3,NA\n3,4,1\n", {"line 2", "'NA' is not a number"}, with_weights()));
  EXPECT_TRUE(is_refused("1\t2\t4\n2\t3\t1,250\n3\t4\t1\n", {"line 2", "thousands"}, with_weights()));
  EXPECT_TRUE(is_refused("1 2 {'weight': 4}\n2 3 {}\n", {"line 2", "has no weight"}, with_weights()));
  EXPECT_TRUE(is_refused("4 3 1\n2 4\n1 4 3 0\n2 0 4 7\n3 7\n", {"line 3", "above zero"}, with_weights()));
  EXPECT_TRUE(is_refused("4 3 1\n2 4\n1 4 3 2\n2 5 4 7\n3 7\n", {"two different weights"}, with_weights()));
  EXPECT_TRUE(is_refused(",a,b,c\na,0,4,0\nb,4,0,-2\nc,0,-2,0\n", {"line 3", "above zero"}, with_weights()));
}

TEST(ReadWeights, AFileWithNoneOrWithSeveralIsRefused) {
  EXPECT_TRUE(is_refused("1 2\n2 3\n", {"no column of weights"}, with_weights()));
  for (const char* bytes :
       {"4 3\n2\n1 3\n2 4\n3\n", "%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n", "1: 2 3\n2: 3\n"})
    EXPECT_TRUE(is_refused(bytes, {"no weights"}, with_weights()));
  for (const std::string heading : {"u,v,length,cost\n", "u,v,km,lanes\n"})
    EXPECT_TRUE(is_refused(heading + "1,2,3,4\n", {"--weight-column"}, with_weights()));
  EXPECT_TRUE(is_refused("u,v,km\n1,2,3\n", {"no column", "miles", "--weight-column"}, with_weights("miles")));
  EXPECT_TRUE(is_refused("1 2 3\n", {"column of ends"}, with_weights("2")));
  EXPECT_TRUE(is_refused("p sp 2 1\na 1 2 4\n", {"not dimacs", "--weighted"}, with_weights("3")));
}

}  // namespace
}  // namespace mspgemm::test
