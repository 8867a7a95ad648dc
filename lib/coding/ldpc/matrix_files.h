// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "util/number_reader.h"

namespace gr::iterlink {

enum class matrix_format { alist, quasi_cyclic };

//! A name that ends in .qc, in either case, is quasi-cyclic, and any other is an alist.
matrix_format format_by_name(const std::string& path);

//! Throws if the file's first bytes name another format.
void refuse_signed_format(const std::string& path, std::string_view text);

//! Throws if a file that could not be read looks like a matrix in another format.
void refuse_other_format(const std::string& path,
                         std::string_view text,
                         matrix_format expected);

//! Calls `parse`. A file in another format is refused as such, and not as damaged.
template <class Parse>
auto read_matrix_file(const std::string& path, matrix_format format, const Parse& parse)
{
    number_reader file(path);
    refuse_signed_format(path, file.text());
    try {
        return parse(file);
    } catch (const std::invalid_argument&) {
        refuse_other_format(path, file.text(), format);
        throw;
    }
}

} // namespace gr::iterlink
