// SPDX-License-Identifier: GPL-3.0-or-later
// The constellations and labellings that have names, and the text form of all others.
#include <gnuradio/iterlink/modulation/constellation.h>

#include "util/bit_order.h"
#include "util/lists.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <functional>
#include <map>
#include <numbers>
#include <numeric>

namespace gr::iterlink {
namespace {

//! The point of each label.
using labelling_order = std::vector<int>;

struct point_set {
    int symbols_per_point = 1;
    std::vector<sample> symbols{};
    std::map<std::string, labelling_order, std::less<>> labellings{};

    int size() const { return static_cast<int>(symbols.size()) / symbols_per_point; }

    void name(const char* labelling, const std::function<int(int point)>& label_of)
    {
        labellings[labelling].resize(size());
        for (int point = 0; point < size(); ++point)
            labellings[labelling][label_of(point)] = point;
    }

    //! Each label has as many hex digits as the last point. A bad digit gives -1.
    labelling_order parse(std::string_view digits) const
    {
        const std::size_t width = size() > 256 ? 3 : size() > 16 ? 2 : 1;
        labelling_order order;
        for (std::size_t first = 0; first < digits.size(); first += width) {
            const std::string_view digit = digits.substr(first, width);
            int point = 0;
            const char* end =
                std::from_chars(digit.data(), digit.data() + digit.size(), point, 16).ptr;
            order.push_back(end == digit.data() + width ? point : -1);
        }
        return order;
    }
};

int gray_code(int number) { return number ^ number >> 1; }

// The anti-Gray labellings of PSK and QAM come from a search that swaps pairs of labels
// (binary switching). It raises the harmonic mean of the squared distance between points
// whose labels differ in one bit.

point_set psk(int points, std::string_view anti_gray)
{
    point_set set;
    const double first_angle = points == 4 ? 1.25 : points == 2 ? 1 : 0;
    for (int point = 0; point < points; ++point) {
        const auto symbol =
            std::polar(1.0, std::numbers::pi * (first_angle + 2.0 * point / points));
        set.symbols.emplace_back(symbol.real(), points == 2 ? 0 : symbol.imag());
    }
    set.name("gray", gray_code);
    set.name("set-partition", std::identity());
    set.labellings["anti-gray"] = set.parse(anti_gray);
    // 3GPP TS 38.211, 5.1: a 0 is the positive side of an axis.
    if (points <= 4)
        set.name("3gpp", [&](int point) { return gray_code(point) ^ (points - 1); });
    return set;
}

point_set qam(int axis_bits, std::string_view anti_gray)
{
    const int side = 1 << axis_bits;
    point_set set;
    for (int y = 0; y < side; ++y)
        for (int x = 0; x < side; ++x)
            set.symbols.emplace_back(2 * x - side + 1, 2 * y - side + 1);
    set.name("gray", [&](int point) {
        return reversed(gray_code(point % side), axis_bits) |
               reversed(gray_code(point / side), axis_bits) << axis_bits;
    });
    // TS 38.211, 5.1: the axes take turns, from the signs to the finest bits. A 0 is the
    // positive side, and then the half nearer to the last boundary.
    set.name("3gpp", [&](int point) {
        int label = 0;
        for (int axis = 0; axis < 2; ++axis) {
            int level = 2 * (axis == 0 ? point % side : point / side) - side + 1;
            for (int bit = 0; bit < axis_bits; ++bit) {
                label |= (level < 0 ? 1 : 0) << (2 * bit + axis);
                level = (side >> (bit + 1)) - std::abs(level);
            }
        }
        return label;
    });
    set.name("set-partition", [&](int point) {
        int label = 0;
        for (int level = 0, x = point % side, y = point / side; level < axis_bits;
             ++level, x /= 2, y /= 2)
            label |= ((x + y) % 2 | x % 2 << 1) << 2 * level;
        return label;
    });
    if (!anti_gray.empty())
        set.labellings["anti-gray"] = set.parse(anti_gray);
    return set;
}

//! Amplitude and phase shift keying (APSK), as in ETSI EN 302 307-1, 5.4. The rings have
//! 4, 12 and 16 points, and `ratios` are the radii of the outer ones over the
//! innermost's.
point_set apsk(std::string_view ratios, std::size_t rings)
{
    // Ring by ring and anticlockwise, with the first bit of a symbol on top.
    const std::vector<int> labels =
        rings == 2 ? std::vector{ 12, 14, 15, 13, 4, 0, 8, 10, 2, 6, 7, 3, 11, 9, 1, 5 }
                   : std::vector{ 17, 21, 23, 19, 16, 0,  1,  5,  4,  20, 22,
                                  6,  7,  3,  2,  18, 24, 8,  25, 9,  13, 29,
                                  12, 28, 30, 14, 31, 15, 11, 27, 10, 26 };
    std::vector<double> radii = parse_reals("modulation", ratios);
    radii.insert(radii.begin(), 1);
    if (radii.size() != rings ||
        std::ranges::adjacent_find(radii, std::greater_equal()) != radii.end())
        refuse("{}apsk takes {} after its colon, not '{}'", labels.size(),
               rings == 2 ? "one ring ratio above 1" : "two rising ring ratios above 1",
               ratios);
    point_set set;
    for (std::size_t ring = 0; ring < rings; ++ring) {
        const int points = std::array{ 4, 12, 16 }[ring];
        for (int point = 0; point < points; ++point)
            set.symbols.emplace_back(
                std::polar(radii[ring],
                           std::numbers::pi * (2 * point + (ring < 2 ? 1 : 0)) / points));
    }
    set.name("gray", [&](int point) {
        return reversed(labels[point], static_cast<int>(rings) + 2);
    });
    return set;
}

point_set sphere_points()
{
    point_set set{ .symbols_per_point = 2 };
    for (int point = 0; point < 16; ++point) {
        const auto corner = [&](int bit) {
            return (point >> bit & 1) != 0 ? 0.5F : -0.5F;
        };
        for (const int bit : { 0, 2 })
            set.symbols.emplace_back(corner(bit) + corner(bit + 1),
                                     corner(bit) - corner(bit + 1));
    }
    set.name("gray", std::identity());
    // The points are the corners of a four-dimensional cube. The first level splits them
    // by parity, and the last subsets are pairs of opposite corners.
    set.name("set-partition", [](int point) {
        const auto sum = [&](unsigned corners) {
            return std::popcount(point & corners) & 1;
        };
        return sum(15) | sum(3) << 1 | sum(5) << 2 | sum(1) << 3;
    });
    set.labellings["anti-gray"] = set.parse("e3580db61ca7f249");
    set.labellings["anti-gray-steep"] = set.parse("2f5894e3d0a76b1c");
    return set;
}

constexpr std::array<std::string_view, 2> listed_forms{ "points:", "pairs:" };

//! Parses interleaved real and imaginary parts. The default labelling keeps the points in
//! the order given.
point_set listed_points(std::string_view numbers, int symbols_per_point)
{
    const std::vector<double> parts = parse_reals("modulation", numbers);
    if (parts.size() % (2 * symbols_per_point) != 0)
        refuse("modulation must list {} numbers for each point", 2 * symbols_per_point);
    point_set set{ .symbols_per_point = symbols_per_point };
    for (std::size_t first = 0; first < parts.size(); first += 2)
        set.symbols.emplace_back(parts[first], parts[first + 1]);
    set.name("gray", std::identity());
    return set;
}

constexpr std::string_view anti_gray_64 =
    "3b0c1c300a363e0b052a281f2d080334023338152e09133d2c060d2110243504"
    "1e29201d3c00143a1a372611071b321731272518012b39160f12192f233f0e22";
constexpr std::string_view anti_gray_256 =
    "9b53825ee07c6ba1308e9f9378b0c05c913d3ea469d1c24b6ea3952ee15b4cb3"
    "0cd8ca427720108ba70507bd1f899860bb22628ff07a7bb113adcd7388a0506c"
    "15f1dc549921408dc93424de008c8a816fea843fd06a6db2514fbf8579c1904d"
    "b53b1ae71eb797041cd5c62796020eba08d2eb458701119cc72517ed0f9ab961"
    "26fcdd64aa52707ee95546df129dac83ce7475cf805d4eb444afef867da2922d"
    "c43929f80dc8b8232ce5e438a6060adb19f9fa56a941329ee63647ee03abcc72"
    "f55837fd09dacb432af7f657a83314be662ffe76bc71635ffb6567ff317fae94"
    "3cd3d449a52b1bd7c35a4ae21dd6c528e34859f20bd9e8353af4f368b61618ec";

struct named_points {
    std::string_view name;
    point_set (*make)();
};

//! The one table of the constellations that have names. The first is the default.
constexpr std::array constellations{
    named_points{ "qpsk", [] { return psk(4, "0123"); } },
    named_points{ "bpsk", [] { return psk(2, "01"); } },
    named_points{ "8psk", [] { return psk(8, "24716035"); } },
    named_points{ "16qam", [] { return qam(2, "3ea4910b862f7cd5"); } },
    named_points{ "64qam", [] { return qam(3, anti_gray_64); } },
    named_points{ "256qam", [] { return qam(4, anti_gray_256); } },
    named_points{ "1024qam", [] { return qam(5, ""); } },
    named_points{ "16apsk", [] { return apsk("2.85", 2); } },
    named_points{ "32apsk", [] { return apsk("2.84,5.27", 3); } },
    named_points{ "sp16", sphere_points },
};

point_set points_named(std::string_view modulation)
{
    for (const named_points& each : constellations)
        if (each.name == modulation)
            return each.make();
    for (const auto& [form, rings] : { std::pair("16apsk:", 2), std::pair("32apsk:", 3) })
        if (modulation.starts_with(form))
            return apsk(modulation.substr(modulation.find(':') + 1), rings);
    for (std::size_t form = 0; form < listed_forms.size(); ++form)
        if (modulation.starts_with(listed_forms[form]))
            return listed_points(modulation.substr(listed_forms[form].size()),
                                 static_cast<int>(form) + 1);
    refuse("modulation must be {} or points:I,Q,..., not '{}'",
           fmt::join(constellation::names(), ", "), modulation);
}

} // namespace

std::vector<std::string> constellation::names()
{
    std::vector<std::string> all;
    all.reserve(constellations.size());
    for (const named_points& each : constellations)
        all.emplace_back(each.name);
    return all;
}

constellation constellation::named(std::string_view modulation,
                                   std::string_view labelling)
{
    const point_set set = points_named(modulation);
    const auto found = set.labellings.find(labelling);
    const labelling_order order =
        found != set.labellings.end() ? found->second : set.parse(labelling);
    labelling_order all(set.size());
    std::iota(all.begin(), all.end(), 0);
    if (!std::is_permutation(order.begin(), order.end(), all.begin(), all.end())) {
        std::string names;
        for (const auto& [name, ignored] : set.labellings)
            names += name + ", ";
        refuse("labelling must be {}or each of the hex numbers 0 to {:x} once, not '{}'",
               names, set.size() - 1, labelling);
    }
    std::vector<sample> symbols;
    for (const int point : order)
        for (int symbol = 0; symbol < set.symbols_per_point; ++symbol)
            symbols.push_back(set.symbols[point * set.symbols_per_point + symbol]);
    if (modulation == "bpsk" && labelling == "3gpp") // its points lie on the diagonal
        for (sample& symbol : symbols)
            symbol *= sample(1, 1);
    return constellation(std::move(symbols), set.symbols_per_point);
}

std::string constellation::text() const
{
    std::string listed(listed_forms[symbols_per_point() - 1]);
    for (const float part : as_floats(d_symbols))
        listed += fmt::format("{},", part);
    listed.pop_back();
    return listed;
}

} // namespace gr::iterlink
