// Files as people and their programs save them.

#include "grid/io/samples.h"
#include "support/helpers.h"

#include "base/options/parameter_file.h"
#include "base/text/spelling.h"
#include "base/text/text_file.h"
#include "equations/fields/table.h"
#include "grid/io/gmsh.h"
#include "grid/io/gmsh_program.h"
#include "grid/io/su2.h"
#include "lac/sparse/matrix_market.h"

#include <sstream>

namespace
{
using namespace dealdd::internal;
using namespace std::string_literals;
using samples::replaced;
using samples::widened;

/// A file, and a part of the message that refuses it.
using Refusals = std::vector<std::pair<std::string, std::string>>;

template <typename Reader>
void expect_refusals(const Reader &read, const Refusals &cases)
{
  for (const auto &entry : cases)
    expect_refusal([&] { read(TemporaryFile("bad", entry.first).path); }, entry.second);
}

TEST(TextFiles, AreDecodedAlike)
{
  const std::string text = "a = -1\n\nb c\n";
  const std::string windows = replaced(text, "\n", "\r\n");
  for (const std::string &bytes :
       {windows, replaced(text, "\n", "\r"), "\uFEFF" + windows + "\x1A",
        "\xFF\xFE" + widened(windows, 2, false), "\xFE\xFF" + widened(text, 2, true),
        widened(text, 2, false), widened(text, 2, true), "\xFF\xFE\0\0"s + widened(text, 4, false),
        "a\u00A0= \u22121\r\n\nb\u202Fc\r"s})
    EXPECT_EQ(decode_text(bytes, "f", "file"), text) << printable(bytes);
  EXPECT_EQ(decode_text("\xFF\xFE\xE9\0\x3D\xD8\x00\xDE"s, "f", "file"), "\u00E9\U0001F600");

  expect_refusals([](const std::string &path) { read_text_file(path, "file"); },
                  {{"\xFF\xFE" + widened(text, 2, false) + "x", "UTF-16LE, but is cut short"},
                   {"\x1F\x8B\x08", "gzip"},
                   {"PK\3\4", "spreadsheet"},
                   {"one\ntwo\0"s, "line 2 holds a zero byte"}});
  expect_refusal([] { read_file("data\\rock.txt", "table"); }, "Folders have \"/\"");
}

TEST(TextFiles, NumbersAndNames)
{
  for (const char *word : {"1.5D2", "+1.5d+02", "150.", ".15E3", "0.15+003"})
    EXPECT_EQ(to_datum(word), 150) << word;
  for (const char *word : {"", "nan", "1e999", "1-100", "1.5-2", "1d", "0x10", "1,5", "+-1"})
    EXPECT_FALSE(to_datum(word)) << word;
  EXPECT_FALSE(to_real("1.5-100")) << "in an expression, that is a difference";
  EXPECT_EQ(printable("\u00E9\xE9\x1B\xED\xA0\x80"), "\u00E9\\xE9\\x1B\\xED\\xA0\\x80");
  EXPECT_EQ(unquoted(" \u201Ca b\u201D "), "a b");
  EXPECT_EQ(unquoted("\"a\", \"b\""), "\"a\", \"b\"");
}

TEST(ParameterFiles, AnUnknownCodePageIsHarmlessInCommentsOnly)
{
  const std::vector<Statement> statements =
      read_statements(TemporaryFile("a.prm", "# caf\xE9\nSET\tA  b = caf\u00E9 # \xE9\n").path);
  ASSERT_EQ(statements.size(), 1U);
  EXPECT_EQ(statements[0].name, "A b");
  EXPECT_EQ(statements[0].value, "caf\u00E9");
  expect_refusals(read_statements, {{"\nset A = caf\xE9\n", "line 2: The line \"set A = caf\\xE9"},
                                    {"My case\nset A = 1\n", "unlike \"My case\""},
                                    {samples::matrix, "--matrix"}});
}

TEST(Tables, AreReadAsSpreadsheetsAndProgramsWriteThem)
{
  const std::string &csv = samples::table;
  const auto with_decimal_commas = [&](const std::string &separator) {
    return replaced(replaced(csv, ",", separator), ".", ",");
  };
  for (const std::string &text :
       {csv, replaced(csv, ",", ";"), replaced(csv, ",", "\t"), replaced(csv, ",", " , "),
        replaced(csv, "\n", ",\n,,\n"), replaced(csv, ",", ",,"), with_decimal_commas(";"),
        with_decimal_commas(" "), "\xFF\xFE" + widened(with_decimal_commas("\t"), 2, false),
        "sep=,\nSurvey of 2024, part 3\n3 wells\n\n" + replaced(csv, "k\n", "k\nm,m,mD\n"),
        replaced(replaced(csv, "2.75", "0.275D+01"), "3.75", "\"3.75\""),
        "k;Y [m];X [m]\n-2.25;0;0\n2.75;0;0.5\n-1.25;1;0\n3.75;1;0.5\n"s,
        "y (m)  x (m)  k\n0 0 -2.25\n0 0.5 2.75\n1 0 -1.25\n1 0.5 3.75"s,
        "y x heat capacity\n0 0 -2.25\n0 0.5 2.75\n1 0 -1.25\n1 0.5 3.75"s,
        "Name,x,y,k,Notes\nA,0,0,-2.25,dry\n7,0.5,0,2.75\nC,0,1,-1.25,3\n,0.5,1,3.75,\n"s,
        ",x,y,z\n0,0,0,-2.25\n1,0.5,0,2.75\n2,0,1,-1.25\n3,0.5,1,3.75\n"s}) {
    SCOPED_TRACE(printable(text));
    const Table table(TemporaryFile("table.csv", text).path, 2);
    const std::array<double, 2> point = {0.125, 0.5};
    EXPECT_EQ(table.n_components(), 1U);
    EXPECT_DOUBLE_EQ(table.linear(point.data(), 0), -0.5);
  }
}

TEST(Tables, WhatIsAmbiguousIsRefused)
{
  expect_refusals([](const std::string &path) { return Table(path, 2); },
                  {{"0;0;1,250\n1;0;17\n", "line 1: in \"1,250\", the \",\" may mark"},
                   {"0;0;1.250\n1;0;17\n", "decimals or thousands"},
                   {"x,y,k\n,0,1\n1,0,2\n", "line 2: column 1 is empty"},
                   {"x,y,k\n", "needs rows"},
                   {"0;0;1,5\n1;0;1.250\n", "\"1.250\" in line 2 has a point"},
                   {"0;0;1\n1;0;1.250,5\n", "line 2: \"1.250,5\""},
                   {"0\t0\t1 250\n1\t0\t2 500\n", "thousands"},
                   {"0,0,n/a\n1,0,2\n", "line 1: \"n/a\""},
                   {"0,0,1\n#N/A,0,2\n", "line 2: \"#N/A\""},
                   {"0,0,1\n1,,2\n", "line 2: column 2 is empty"},
                   {"0,,1\n1,0,2\n", "line 1: column 2 is empty"},
                   {"0,0,1\n1,0,2\nTotal,,3\n", "line 3: \"Total\""},
                   {"x,y,z,k\n0,0,0,1\n", "line 1: the heading \"z\" does not fit"},
                   {"k,x,depth\n1,0,0\n", "the heading \"x\" does not fit"}});
}

void expect_rectangle(const CellList &mesh)
{
  EXPECT_EQ(mesh.corners, (std::vector<unsigned int>{0, 1, 3, 4, 1, 2, 4, 5}));
  EXPECT_EQ(mesh.vertices.at(5), (Vertex{2, 1, 0}));
  EXPECT_EQ(mesh.boundary_ids.size(), 1U);
  EXPECT_EQ(mesh.boundary_ids.at(CellList::face({0, 3})), mesh.boundary_names.at("left"));
}

TEST(Gmsh, ReadsBothByteOrdersAndEditedText)
{
  for (const bool has_blocks : {false, true}) {
    const std::string text = samples::gmsh(has_blocks, false);
    const std::string binary = samples::gmsh(has_blocks, true);
    for (const std::string &bytes :
         {text, binary, samples::gmsh(has_blocks, true, true), "My mesh\n" + text,
          "\xFF\xFE" + widened(replaced(text, "\n", "\r\n"), 2, false),
          replaced(text, "2.000000", "0.2D+01"), binary + "$Notes\n\0\1$EndNotes\n"s})
      expect_rectangle(read_gmsh(TemporaryFile("a.msh", bytes).path, 2));
    for (std::size_t size = 0; size + 1 < binary.size(); size += 3)
      expect_refusal([&] { read_gmsh(TemporaryFile("cut.msh", binary.substr(0, size)).path, 2); },
                     "cut.msh");
  }
  expect_refusals(
      [](const std::string &path) { read_gmsh(path, 2); },
      {{replaced(samples::gmsh(false, false), "\n6\n", "\n1000000000000\n"),
        "cannot hold 1000000000000 nodes"},
       {replaced(samples::gmsh(true, false), "4.1", "4"), "Save the mesh in format 4.1"}});
}

/// The volume of a mesh, and that of its faces with the id 7, which lie in the plane x = 0.
std::pair<double, double> measures(const CellList &cells)
{
  const CellList mesh = cells.has_simplices() ? cells : cut_into_simplices(cells);
  double volume = 0;
  double wall = 0;
  for (std::size_t c = 0; c < mesh.n_cells(); ++c) {
    const auto x = [&](const unsigned int v) { return mesh.vertices[mesh.cell(c)[v]]; };
    volume += mesh.dimension == 2 ? determinant(x(0), x(1), x(2)) / 2
                                  : determinant(x(0), x(1), x(2), x(3)) / 6;
    for (unsigned int f = 0; f < mesh.n_corners; ++f) {
      std::vector<unsigned int> face(mesh.cell(c), mesh.cell(c) + mesh.n_corners);
      face.erase(face.begin() + f);
      if (const auto id = mesh.boundary_ids.find(CellList::face(face));
          id != mesh.boundary_ids.end() && id->second == 7) {
        const auto edge = [&](const int k) {
          return mesh.vertices[face[k]] - mesh.vertices[face[0]];
        };
        wall +=
            mesh.dimension == 2 ? std::abs(edge(1)[1]) : std::abs(cross(edge(1), edge(2))[0]) / 2;
      }
    }
  }
  return {volume, wall};
}

/// The box [0, 2] x [0, 1] x [0, 3]. Its base runs clockwise, and one point belongs to nothing.
constexpr const char *geometry = R"(
Point(1) = {0, 0, 0, 0.7}; Point(2) = {0, 1, 0, 0.7}; Point(3) = {2, 1, 0, 0.7};
Point(4) = {2, 0, 0, 0.7}; Point(5) = {9, 9, 9};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1 : 4}; Plane Surface(1) = {1};
If (boxes) Transfinite Surface{1}; Recombine Surface{1}; EndIf
If (dim == 2)
  Physical Curve("left wall", 7) = {1}; Physical Surface(8) = {1}; Physical Surface(9) = {1};
Else
  If (boxes) parts[] = Extrude {0, 0, 3} {Surface{1}; Layers{2}; Recombine;};
  Else parts[] = Extrude {0, 0, 3} {Surface{1};}; EndIf
  Physical Surface("left wall", 7) = {parts[2]}; Physical Volume(8) = {parts[1]};
EndIf
Mesh.SecondOrderIncomplete = kind == 5;
Mesh.SaveParametric = kind == 6;
Mesh.ElementOrder = kind < 5 ? kind : 2;
Mesh dim;
If (kind == 7) Delete Physicals; EndIf
For format In {0 : 3}
  Mesh.MshFileVersion = format < 2 ? 2.2 : 4.1;
  Mesh.Binary = format % 2;
  Save Sprintf("%g-%g.msh", kind, format);
EndFor
Delete Meshes;
Mesh.ElementOrder = 1;
)";

TEST(Gmsh, ReadsWhatGmshWrites)
{
  if (n_ranks(MPI_COMM_WORLD) > 1)
    GTEST_SKIP() << "Every rank reads alike.";
  const std::string directory = testing::TempDir() + "dealdd-gmsh-" + std::to_string(getpid());
  std::filesystem::create_directory(directory);
  for (const unsigned int dim : {2, 3})
    for (const unsigned int boxes : {0, 1})
      for (int kind = 1; kind <= 7; ++kind) {
        // Gmsh 4.13 aborts if one run makes cells of several orders.
        std::ofstream(directory + "/box.geo")
            << "dim = " << dim << "; boxes = " << boxes << "; kind = " << kind << ";" << geometry;
        meshed_file(directory + "/box.geo", dim, directory, MPI_COMM_SELF);
        for (int format = 0; format < 4; ++format) {
          const std::string name =
              "/" + std::to_string(kind) + "-" + std::to_string(format) + ".msh";
          SCOPED_TRACE(testing::Message() << name << ", dim " << dim << ", boxes " << boxes);
          const CellList mesh = read_gmsh(directory + name, dim);
          const auto [volume, wall] = measures(mesh);
          const double depth = dim == 2 ? 1 : 3;
          EXPECT_EQ(mesh.has_simplices(), boxes == 0);
          EXPECT_NEAR(volume, 2 * depth, 1e-10);
          EXPECT_NEAR(wall, kind == 7 ? 0 : depth, 1e-10);
          EXPECT_EQ(mesh.boundary_ids.empty(), kind == 7);
          EXPECT_TRUE(kind == 7 || mesh.boundary_names.at("left wall") == 7);
        }
      }
  std::filesystem::remove_all(directory);
}

TEST(Su2, ReadsSectionsInAnyOrder)
{
  const std::string &text = samples::su2;
  const std::size_t points = text.find("NPOIN");
  const std::size_t markers = text.find("NMARK");
  const std::string boxes = "FFD_NBOX= 1\nFFD_CORNER_POINTS= 2\n0 0\n1 1\n";
  for (const std::string &bytes :
       {text, "My mesh\n" + replaced(text, "\n", " % a = 1\r\n%\r\n\r\n"),
        text.substr(markers) + text.substr(points, markers - points) + text.substr(0, points),
        text.substr(0, markers) + boxes + text.substr(markers), to_lower(text),
        replaced(replaced(text, " ", "\t"), "left", "\"left\""),
        "\xFE\xFF" + widened(replaced(text, "2 1 5", "2.0D0 1 5"), 2, true)})
    expect_rectangle(read_su2(TemporaryFile("a.su2", bytes).path, 2));
  EXPECT_EQ(read_su2(TemporaryFile("a.su2", replaced(text, "left", "au\xDF")).path, 2)
                .boundary_names.count("au\\xDF"),
            1U);
}

TEST(Su2, BrokenMeshesAreRefused)
{
  const auto with = [](const char *old_text, const char *new_text) {
    return replaced(samples::su2, old_text, new_text);
  };
  expect_refusals([](const std::string &path) { read_su2(path, 2); },
                  {{with("NPOIN= 6", "NPOIN= 1000000000000"), "line 5: the file cannot hold"},
                   {with("NMARK= 1", "NMARK= 0"), "more markers"},
                   {samples::su2 + samples::su2, "several zones"},
                   {with("9 0 1 4 3", "9 0 1 3 4"), "twisted"},
                   {with("9 0 1 4 3", "9 0 1 4 4"), "at its corner (1, 1)"},
                   {with("9 1 4 5 2", "9 0 1 4 3"), "overlap"},
                   {with("2 0 2\n0 1 3\n1 1 4\n2 1", "0.5 0 2\n0 1 3\n1 1 4\n0.5 1"), "overlap"}});
}

using Dense = std::vector<std::complex<double>>;

/// Row by row.
Dense dense(const std::string &text)
{
  const MatrixEntries matrix = read_matrix_market(TemporaryFile("a.mtx", text).path, "matrix");
  Dense values(1UL * matrix.n_rows * matrix.n_columns);
  for (const auto &[row, column, value] : matrix.entries)
    values.at(row * matrix.n_columns + column) = value;
  return values;
}

TEST(MatrixMarket, ReadsEveryKindOfStorage)
{
  const std::string banner = "%%MatrixMarket matrix ";
  const std::complex<double> i(0, 1);
  EXPECT_EQ(dense(banner + "coordinate real general\n2 3 3\n2 1 1D1\n1 3 2\n2 1 -3\n"),
            (Dense{0, 0, 2, 7, 0, 0}));
  EXPECT_EQ(dense(banner + "Coordinate Integer Symmetric\r\n\r\n2 2 2\r\n1 2 5\r\n2 2 3"),
            (Dense{0, 5, 5, 3}));
  EXPECT_EQ(dense(banner + "coordinate complex symmetric\n2 2 1\n2 1 1 2\n"),
            (Dense{0, 1. + 2. * i, 1. + 2. * i, 0}));
  EXPECT_EQ(dense(samples::matrix), (Dense{4, -1. - 0.5 * i, 0, -1. + 0.5 * i, 4, 0, 0, 0, 1}));
  EXPECT_EQ(dense(banner + "array real general\n2 2\n1\n2\n3\n4\n"), (Dense{1, 3, 2, 4}));
  EXPECT_EQ(dense(banner + "array real symmetric\n2 2\n1\n2\n3\n"), (Dense{1, 2, 2, 3}));
  EXPECT_EQ(dense(banner + "array real skew-symmetric\n2 2\n5\n"), (Dense{0, -5, 5, 0}));

  const std::complex<double> awkward(-1 / 3e300, 0.1 + 0.2);
  std::ostringstream list;
  write_coordinate_format(list, {1, 2, true, {{0, 1, awkward}}});
  EXPECT_EQ(dense(list.str()), (Dense{0, awkward}));
  std::ostringstream array;
  write_array_format(array, {{awkward.real(), awkward.imag()}, {1, 2}}, true, "two\nlines");
  EXPECT_EQ(dense(array.str()), (Dense{awkward, 1. + 2. * i}));
}

TEST(MatrixMarket, BrokenFilesAreRefused)
{
  const auto with = [](const char *old_text, const char *new_text) {
    return replaced(samples::matrix, old_text, new_text);
  };
  expect_refusals(
      [](const std::string &path) { read_matrix_market(path, "matrix"); },
      {{"3 3 1\n1 1 1\n", "line 1: a Matrix Market file begins with a banner"},
       {with("complex", "pattern"), "without values"},
       {with("complex", "real"), "line 4: by the banner, the line should end"},
       {with("3 3 4", "1000000000000 3 4"), "line 3: the header has 1000000000000 rows"},
       {with("3 3 4", "3 3 1000000000000"), "cannot hold 1000000000000 entries"},
       {with("3 3 4", "3 3 5"), "ends too early"},
       {with("3 3 4", "3 3 3"), "line 7: there are more entries"},
       {with("2 1 -1", "2 0 -1"), "line 5: there is no column 0"},
       {with("3 3 1e0", "1 2 -1"), "line 7: the file has entries on both sides"},
       {with("2 2 4 0", "2 2 4 1"), "line 6: a hermitian matrix cannot"},
       {with("0.5", "nan"), "line 5: \"nan\""},
       {"%%MatrixMarket matrix array real general\n1000000000 1000000000\n1\n", "ends too early"}});
}
} // namespace
