// SPDX-License-Identifier: GPL-3.0-or-later
// 3GPP TS 38.212, 5.2.1, 5.3.1, 5.4.1 and 6.3.1.
#include "coding/polar/polar_plan.h"

#include "util/checks.h"

#include <bit>

namespace gr::iterlink {
namespace {

// Table 5.3.1.2-1: the places from the least reliable to the most.
// clang-format off
constexpr std::array<std::uint16_t, simd::longest_polar_word> polar_sequence{
    0, 1, 2, 4, 8, 16, 32, 3, 5, 64, 9, 6, 17, 10, 18, 128, 12, 33, 65, 20, 256, 34, 24,
    36, 7, 129, 66, 512, 11, 40, 68, 130, 19, 13, 48, 14, 72, 257, 21, 132, 35, 258, 26,
    513, 80, 37, 25, 22, 136, 260, 264, 38, 514, 96, 67, 41, 144, 28, 69, 42, 516, 49, 74,
    272, 160, 520, 288, 528, 192, 544, 70, 44, 131, 81, 50, 73, 15, 320, 133, 52, 23, 134,
    384, 76, 137, 82, 56, 27, 97, 39, 259, 84, 138, 145, 261, 29, 43, 98, 515, 88, 140,
    30, 146, 71, 262, 265, 161, 576, 45, 100, 640, 51, 148, 46, 75, 266, 273, 517, 104,
    162, 53, 193, 152, 77, 164, 768, 268, 274, 518, 54, 83, 57, 521, 112, 135, 78, 289,
    194, 85, 276, 522, 58, 168, 139, 99, 86, 60, 280, 89, 290, 529, 524, 196, 141, 101,
    147, 176, 142, 530, 321, 31, 200, 90, 545, 292, 322, 532, 263, 149, 102, 105, 304,
    296, 163, 92, 47, 267, 385, 546, 324, 208, 386, 150, 153, 165, 106, 55, 328, 536, 577,
    548, 113, 154, 79, 269, 108, 578, 224, 166, 519, 552, 195, 270, 641, 523, 275, 580,
    291, 59, 169, 560, 114, 277, 156, 87, 197, 116, 170, 61, 531, 525, 642, 281, 278, 526,
    177, 293, 388, 91, 584, 769, 198, 172, 120, 201, 336, 62, 282, 143, 103, 178, 294, 93,
    644, 202, 592, 323, 392, 297, 770, 107, 180, 151, 209, 284, 648, 94, 204, 298, 400,
    608, 352, 325, 533, 155, 210, 305, 547, 300, 109, 184, 534, 537, 115, 167, 225, 326,
    306, 772, 157, 656, 329, 110, 117, 212, 171, 776, 330, 226, 549, 538, 387, 308, 216,
    416, 271, 279, 158, 337, 550, 672, 118, 332, 579, 540, 389, 173, 121, 553, 199, 784,
    179, 228, 338, 312, 704, 390, 174, 554, 581, 393, 283, 122, 448, 353, 561, 203, 63,
    340, 394, 527, 582, 556, 181, 295, 285, 232, 124, 205, 182, 643, 562, 286, 585, 299,
    354, 211, 401, 185, 396, 344, 586, 645, 593, 535, 240, 206, 95, 327, 564, 800, 402,
    356, 307, 301, 417, 213, 568, 832, 588, 186, 646, 404, 227, 896, 594, 418, 302, 649,
    771, 360, 539, 111, 331, 214, 309, 188, 449, 217, 408, 609, 596, 551, 650, 229, 159,
    420, 310, 541, 773, 610, 657, 333, 119, 600, 339, 218, 368, 652, 230, 391, 313, 450,
    542, 334, 233, 555, 774, 175, 123, 658, 612, 341, 777, 220, 314, 424, 395, 673, 583,
    355, 287, 183, 234, 125, 557, 660, 616, 342, 316, 241, 778, 563, 345, 452, 397, 403,
    207, 674, 558, 785, 432, 357, 187, 236, 664, 624, 587, 780, 705, 126, 242, 565, 398,
    346, 456, 358, 405, 303, 569, 244, 595, 189, 566, 676, 361, 706, 589, 215, 786, 647,
    348, 419, 406, 464, 680, 801, 362, 590, 409, 570, 788, 597, 572, 219, 311, 708, 598,
    601, 651, 421, 792, 802, 611, 602, 410, 231, 688, 653, 248, 369, 190, 364, 654, 659,
    335, 480, 315, 221, 370, 613, 422, 425, 451, 614, 543, 235, 412, 343, 372, 775, 317,
    222, 426, 453, 237, 559, 833, 804, 712, 834, 661, 808, 779, 617, 604, 433, 720, 816,
    836, 347, 897, 243, 662, 454, 318, 675, 618, 898, 781, 376, 428, 665, 736, 567, 840,
    625, 238, 359, 457, 399, 787, 591, 678, 434, 677, 349, 245, 458, 666, 620, 363, 127,
    191, 782, 407, 436, 626, 571, 465, 681, 246, 707, 350, 599, 668, 790, 460, 249, 682,
    573, 411, 803, 789, 709, 365, 440, 628, 689, 374, 423, 466, 793, 250, 371, 481, 574,
    413, 603, 366, 468, 655, 900, 805, 615, 684, 710, 429, 794, 252, 373, 605, 848, 690,
    713, 632, 482, 806, 427, 904, 414, 223, 663, 692, 835, 619, 472, 455, 796, 809, 714,
    721, 837, 716, 864, 810, 606, 912, 722, 696, 377, 435, 817, 319, 621, 812, 484, 430,
    838, 667, 488, 239, 378, 459, 622, 627, 437, 380, 818, 461, 496, 669, 679, 724, 841,
    629, 351, 467, 438, 737, 251, 462, 442, 441, 469, 247, 683, 842, 738, 899, 670, 783,
    849, 820, 728, 928, 791, 367, 901, 630, 685, 844, 633, 711, 253, 691, 824, 902, 686,
    740, 850, 375, 444, 470, 483, 415, 485, 905, 795, 473, 634, 744, 852, 960, 865, 693,
    797, 906, 715, 807, 474, 636, 694, 254, 717, 575, 913, 798, 811, 379, 697, 431, 607,
    489, 866, 723, 486, 908, 718, 813, 476, 856, 839, 725, 698, 914, 752, 868, 819, 814,
    439, 929, 490, 623, 671, 739, 916, 463, 843, 381, 497, 930, 821, 726, 961, 872, 492,
    631, 729, 700, 443, 741, 845, 920, 382, 822, 851, 730, 498, 880, 742, 445, 471, 635,
    932, 687, 903, 825, 500, 846, 745, 826, 732, 446, 962, 936, 475, 853, 867, 637, 907,
    487, 695, 746, 828, 753, 854, 857, 504, 799, 255, 964, 909, 719, 477, 915, 638, 748,
    944, 869, 491, 699, 754, 858, 478, 968, 383, 910, 815, 976, 870, 917, 727, 493, 873,
    701, 931, 756, 860, 499, 731, 823, 922, 874, 918, 502, 933, 743, 760, 881, 494, 702,
    921, 501, 876, 847, 992, 447, 733, 827, 934, 882, 937, 963, 747, 505, 855, 924, 734,
    829, 965, 938, 884, 506, 749, 945, 966, 755, 859, 940, 830, 911, 871, 639, 888, 479,
    946, 750, 969, 508, 861, 757, 970, 919, 875, 862, 758, 948, 977, 923, 972, 761, 877,
    952, 495, 703, 935, 978, 883, 762, 503, 925, 878, 735, 993, 885, 939, 994, 980, 926,
    764, 941, 967, 886, 831, 947, 507, 889, 984, 751, 942, 996, 971, 890, 509, 949, 973,
    1000, 892, 950, 863, 759, 1008, 510, 979, 953, 763, 974, 954, 879, 981, 982, 927, 995,
    765, 956, 887, 985, 997, 986, 943, 891, 998, 766, 511, 988, 1001, 951, 1002, 893, 975,
    894, 1009, 955, 1004, 1010, 957, 983, 958, 987, 1012, 999, 1016, 767, 989, 1003, 990,
    1005, 959, 1011, 1013, 895, 1006, 1014, 1017, 1018, 991, 1020, 1007, 1015, 1019, 1021,
    1022, 1023,
};
// clang-format on

//! Clause 5.3.1. A word that is only a little longer than a power of 2 repeats bits.
std::size_t mother_length(std::size_t sent, std::size_t checked)
{
    const std::size_t above = std::bit_ceil(sent);
    const bool repeats = 16 * sent <= 9 * above && 16 * checked < 9 * sent;
    return std::clamp<std::size_t>(
        std::min(repeats ? above / 2 : above, std::bit_ceil(8 * checked)), 32,
        simd::longest_polar_word);
}

//! Clause 5.4.1.1: the output at each place of the circular buffer.
std::vector<std::uint32_t> sub_block_order(std::size_t length)
{
    constexpr std::array<std::size_t, 32> blocks{ 0,  1,  2,  4,  3,  5,  6,  7,
                                                  8,  16, 9,  17, 10, 18, 11, 19,
                                                  12, 20, 13, 21, 14, 22, 15, 23,
                                                  24, 25, 26, 28, 27, 29, 30, 31 };
    const std::size_t size = length / blocks.size();
    std::vector<std::uint32_t> order(length);
    for (std::size_t place = 0; place < length; ++place)
        order[place] = blocks[place / size] * size + place % size;
    return order;
}

//! Clause 5.4.1.3: written into a triangle by rows, and read by columns.
std::vector<std::uint32_t> through_triangle(const std::vector<std::uint32_t>& bits)
{
    std::size_t side = 1;
    while (side * (side + 1) / 2 < bits.size())
        ++side;
    std::vector<std::uint32_t> read;
    for (std::size_t column = 0; column < side; ++column)
        for (std::size_t row = 0, index = column;
             row + column < side && index < bits.size(); index += side - row++)
            read.push_back(bits[index]);
    return read;
}

std::vector<simd::polar_node> tree_of(std::size_t length,
                                      std::span<const std::size_t> free)
{
    using enum simd::polar_node;
    std::vector tree(2 * length, all_frozen);
    for (const std::size_t place : free)
        tree[length + place] = all_free;
    for (std::size_t node = length - 1; node > 0; --node)
        tree[node] = tree[2 * node] == tree[2 * node + 1] ? tree[2 * node] : mixed;
    return tree;
}

} // namespace

polar_plan::polar_plan(int coded_bits, int data_bits)
{
    in_range("an NR polar code's data bits", data_bits, 12, 1706);
    const int parts =
        data_bits >= 1013 || (data_bits >= 360 && coded_bits >= 1088) ? 2 : 1;
    segments = parts;
    fillers = data_bits % parts;
    segment_bits = (data_bits + fillers) / segments;
    crc_taps = data_bits < 20 ? std::vector<std::size_t>{ 1, 6 }
                              : std::vector<std::size_t>{ 1, 2, 6, 11 };
    const std::size_t checked = segment_bits + crc_taps.back();
    const std::size_t checks = data_bits < 20 ? 3 : 0;
    const std::size_t bits = in_range("this NR polar code's coded bits", coded_bits,
                                      parts * static_cast<int>(checked + checks),
                                      data_bits < 360 ? 8192 : 16384) /
                             parts;

    const std::size_t size = mother_length(bits, checked);
    const std::vector<std::uint32_t> buffer = sub_block_order(size);
    const std::size_t left_out = size - std::min(bits, size);
    const bool punctures = left_out > 0 && 16 * checked <= 7 * bits;
    std::vector<bool> is_frozen(size);
    for (const std::size_t place :
         std::span(buffer).subspan(punctures ? 0 : size - left_out, left_out)) {
        is_frozen[place] = true;
        if (!punctures)
            shortened.push_back(place);
    }
    if (punctures)
        std::fill_n(is_frozen.begin(),
                    4 * bits >= 3 * size ? (3 * size - 2 * bits + 3) / 4
                                         : (9 * size - 4 * bits + 15) / 16,
                    true);
    for (std::size_t bit = 0; bit < bits; ++bit)
        sent.push_back(buffer[(bit + (punctures ? left_out : 0)) % size]);
    sent = through_triangle(sent);

    for (auto place = polar_sequence.rbegin(); information.size() < checked + checks;
         ++place)
        if (*place < size && !is_frozen[*place])
            information.push_back(*place);
    tree = tree_of(size, information);
    // The parity checks take the least reliable places. In a long word, one takes the
    // most reliable row of the least weight instead.
    if (checks > 0 && bits + 3 > checked + 192) {
        const auto lightest = std::min_element(
            information.begin(), information.end() - 3, [](std::size_t a, std::size_t b) {
                return std::popcount(a) < std::popcount(b);
            });
        std::iter_swap(lightest, information.end() - 3);
    }
    parity_checks.assign(information.begin() + static_cast<int>(checked),
                         information.end());
    information.resize(checked);
    std::sort(information.begin(), information.end());
}

} // namespace gr::iterlink
