// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/ldpc/matrix_files.h"

#include <boost/algorithm/string.hpp>

#include <algorithm>
#include <array>
#include <vector>

namespace gr::iterlink {
namespace {

using namespace std::string_view_literals;

[[noreturn]] void refuse_as(const std::string& path, std::string_view kind)
{
    refuse("'{}' is {}, a format that we do not read; give an alist or a .qc file, or "
           "load the matrix in Python and pass it to iterlink.parity_matrix",
           path, kind);
}

//! The words of the first two lines that are not blank or comments.
std::vector<std::vector<std::string>> first_lines(std::string_view text)
{
    std::vector<std::vector<std::string>> lines;
    while (!text.empty() && lines.size() < 2) {
        const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
        text.remove_prefix(std::min(text.size(), line.size() + 1));
        std::vector<std::string> words;
        boost::split(words, line.substr(0, line.find_first_of("#%")), [](char letter) {
            return " \t,;"sv.find(letter) != std::string::npos;
        });
        std::erase(words, "");
        if (!words.empty())
            lines.push_back(std::move(words));
    }
    return lines;
}

bool is_row_of_bits(const std::vector<std::string>& words)
{
    const auto is_bit = [](const std::string& word) {
        // The second form is that of numpy.savetxt.
        return word.find_first_not_of("01") == std::string::npos ||
               word.starts_with("0.0") || word.starts_with("1.0");
    };
    return (words.size() > 3 || words[0].size() > 6) &&
           std::all_of(words.begin(), words.end(), is_bit);
}

} // namespace

matrix_format format_by_name(const std::string& path)
{
    return boost::iends_with(path, ".qc") ? matrix_format::quasi_cyclic
                                          : matrix_format::alist;
}

void refuse_signed_format(const std::string& path, std::string_view text)
{
    constexpr std::array<std::pair<std::string_view, std::string_view>, 6> signatures{ {
        { "\x93NUMPY", "a NumPy array" },
        { "PK\x03\x04", "a zip archive, such as an .npz file or a spreadsheet" },
        { "MATLAB ", "a MATLAB file" },
        { "\x89HDF", "an HDF5 file" },
        { "\x1f\x8b", "compressed with gzip" },
        { "%%MatrixMarket", "a Matrix Market file" },
    } };
    for (const auto& [start, kind] : signatures)
        if (text.starts_with(start))
            refuse_as(path, kind);
}

void refuse_other_format(const std::string& path,
                         std::string_view text,
                         matrix_format expected)
{
    if (text.substr(0, 4096).find('\0') != std::string::npos)
        refuse_as(path, "a binary file");
    const auto lines = first_lines(text);
    if (lines.empty())
        return;
    const std::vector<std::string>& first = lines[0];
    if (first[0].starts_with('{') || first[0].starts_with('['))
        refuse_as(path, "JSON or a bracketed list");
    if (is_row_of_bits(first))
        refuse_as(path, "a dense matrix of zeros and ones");
    if (lines.size() < 2)
        return;
    if (first.size() > 4 && first.size() == lines[1].size())
        refuse_as(path, "a table without a heading");
    if (expected == matrix_format::alist && first.size() == 3 &&
        first[0] == std::to_string(lines[1].size()))
        refuse("'{}' holds a quasi-cyclic matrix and not an alist; give it a name that "
               "ends in .qc, or read it with qc_matrix.read",
               path);
    if (expected == matrix_format::quasi_cyclic && first.size() == 2 &&
        lines[1].size() == 2)
        refuse("'{}' holds an alist and not a quasi-cyclic matrix; give it a name that "
               "ends in .alist, or read it with parity_matrix.read_alist",
               path);
}

} // namespace gr::iterlink
