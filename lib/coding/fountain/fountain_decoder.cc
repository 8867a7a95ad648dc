// SPDX-License-Identifier: GPL-3.0-or-later
// Inactivation decoding (Shokrollahi and Luby, "Raptor Codes"). Peeling expresses every
// source packet in terms of known data and a few inactive packets. The equations that it
// did not use then form a small dense system for the inactive packets, which Gaussian
// elimination solves one equation at a time.
#include <gnuradio/iterlink/coding/fountain/fountain.h>

#include "coding/fountain/lt_graph.h"
#include "coding/fountain/peeling_graph.h"
#include "coding/gf2_rows.h"
#include "util/checks.h"

#include <algorithm>
#include <unordered_set>

namespace gr::iterlink {

class fountain_decoder::solver
{
public:
    solver(const fountain_code& code, fountain_method method)
        : d_code(code),
          d_method(method),
          d_packets(code.source_packets),
          d_bytes(code.packet_bytes),
          d_graph(d_packets),
          d_payloads(d_bytes)
    {
    }

    bool whole() const
    {
        return !d_graph.has_open_unknowns() && d_rank == inactive_count();
    }
    std::size_t packets_taken() const { return d_graph.equations(); }

    void add(std::uint32_t index, std::span<const std::uint8_t> packet)
    {
        require_size("packet", packet.size(), d_bytes);
        if (whole() || !d_indices.insert(index).second)
            return;
        d_payloads.append(packet);
        d_graph.add(d_code.neighbours(index));
        if (inactive_count() > 0)
            eliminate(packets_taken() - 1);
        else if (d_method == fountain_method::inactivation &&
                 packets_taken() == d_packets && !whole())
            inactivate();
    }

    std::vector<std::uint8_t> source() const
    {
        gf2_rows values(d_bytes, d_packets);
        auto pivots = d_graph.pivots();
        if (whole())
            solve_inactive(values);
        else if (inactive_count() > 0)
            pivots = pivots.first(d_plain_pivots);
        substitute(pivots, values);

        std::vector<std::uint8_t> bytes(d_packets * d_bytes);
        for (std::size_t packet = 0; packet < d_packets; ++packet)
            values.read(packet, std::span(bytes).subspan(packet * d_bytes, d_bytes));
        return bytes;
    }

private:
    std::size_t inactive_count() const { return d_graph.inactive().size(); }

    //! A row of the dense system is a payload, then a bit for each inactive packet.
    std::size_t inactive_bit(std::size_t inactive) const
    {
        return 128 * d_payloads[0].size() + inactive;
    }

    //! Computes each pivot's source packet from its equation. The pivots' rows of
    //! `values` must be zero, since each is summed with the rest of its equation.
    void substitute(std::span<const peeling_graph::pivot> pivots, gf2_rows& values) const
    {
        for (const auto [equation, unknown] : pivots) {
            values.add_rows(d_graph.unknowns_of(equation), values[unknown]);
            gf2_rows::add(values[unknown], d_payloads[equation]);
        }
    }

    void inactivate()
    {
        d_plain_pivots = d_graph.pivots().size();
        d_graph.inactivate_the_rest();

        const std::size_t row_bytes = (inactive_bit(inactive_count()) + 7) / 8;
        d_expressions = gf2_rows(row_bytes, d_packets);
        d_echelon = gf2_rows(row_bytes, inactive_count() + 1);
        for (std::size_t inactive = 0; inactive < inactive_count(); ++inactive)
            gf2_rows::flip(d_expressions[d_graph.inactive()[inactive]],
                           inactive_bit(inactive));
        substitute(d_graph.pivots(), d_expressions);

        std::vector<bool> used(packets_taken());
        for (const auto& pivot : d_graph.pivots())
            used[pivot.equation] = true;
        for (std::size_t equation = 0; equation < used.size(); ++equation)
            if (!used[equation])
                eliminate(equation);
    }

    //! Adds one equation to the dense system. Row i of d_echelon is zero, or has its
    //! leading one at inactive packet i. The last row is scratch space.
    void eliminate(std::size_t equation)
    {
        const auto row = d_echelon[inactive_count()];
        std::fill(row.begin(), row.end(), gf2_rows::word{});
        d_expressions.add_rows(d_graph.unknowns_of(equation), row);
        gf2_rows::add(row, d_payloads[equation]);
        for (std::size_t inactive = 0; inactive < inactive_count(); ++inactive) {
            if (!gf2_rows::bit(row, inactive_bit(inactive)))
                continue;
            if (!gf2_rows::bit(d_echelon[inactive], inactive_bit(inactive))) {
                gf2_rows::add(d_echelon[inactive], row);
                ++d_rank;
                return;
            }
            gf2_rows::add(row, d_echelon[inactive]);
        }
    }

    void solve_inactive(gf2_rows& values) const
    {
        const auto packets = d_graph.inactive();
        for (std::size_t inactive = packets.size(); inactive-- > 0;) {
            const auto value = values[packets[inactive]];
            gf2_rows::add(value, d_echelon[inactive].first(value.size()));
            for (std::size_t later = inactive + 1; later < packets.size(); ++later)
                if (gf2_rows::bit(d_echelon[inactive], inactive_bit(later)))
                    gf2_rows::add(value, values[packets[later]]);
        }
    }

    lt_graph d_code;
    fountain_method d_method;
    std::size_t d_packets;
    std::size_t d_bytes;
    std::unordered_set<std::uint32_t> d_indices;
    peeling_graph d_graph;
    gf2_rows d_payloads;
    std::size_t d_plain_pivots = 0; //!< pivots found before any inactivation
    gf2_rows d_expressions;
    gf2_rows d_echelon;
    std::size_t d_rank = 0;
};

fountain_decoder::fountain_decoder(const fountain_code& code, fountain_method method)
    : d_solver(std::make_unique<solver>(code, method))
{
}

fountain_decoder::fountain_decoder(fountain_decoder&&) noexcept = default;
fountain_decoder& fountain_decoder::operator=(fountain_decoder&&) noexcept = default;
fountain_decoder::~fountain_decoder() = default;

bool fountain_decoder::add(std::uint32_t index, std::span<const std::uint8_t> packet)
{
    d_solver->add(index, packet);
    return whole();
}

bool fountain_decoder::whole() const { return d_solver->whole(); }

int fountain_decoder::packets_taken() const
{
    return static_cast<int>(d_solver->packets_taken());
}

std::vector<std::uint8_t> fountain_decoder::source() const { return d_solver->source(); }

} // namespace gr::iterlink
