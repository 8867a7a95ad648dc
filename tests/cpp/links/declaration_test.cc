// SPDX-License-Identifier: GPL-3.0-or-later
#include "testing.h"

#include "links/modem_parts.h"

namespace gr::iterlink::testing {

TEST(the_registry_of_codes_knows_each_size_without_building)
{
    random_stream random(1);
    const std::array rates{ "none", "2/3", "3/4", "4/5", "5/6", "6/7", "7/8" };
    for (const char* text :
         { "none", "ra:3", "conv:133,171", "conv:7,5,3", "rsc:35,23", "ldpc:96,40",
           "turbo:23,33", "turbo:7,5,2/5,0,3", "turbo:lte", "turbo:lte,3/4",
           "turbo:ccsds,1/4", "nr-ldpc:99,40,0,1", "nr-tb:999,300" }) {
        const named_code::sptr code = parse_code(text);
        for (int trial = 0; trial < 30; ++trial) {
            code_options options{ .data_bits = 1 + static_cast<int>(random.below(300)) };
            const word_plan words = code->words_for(options.data_bits);
            const int wanted = std::exchange(options.data_bits, words.bits);
            options.codewords = words.codewords;
            if (code->graph() != nullptr && code->graph()->coded_bits() == 2)
                options.puncture = rates[random.below(rates.size())];
            const code_size size = code->size(options);
            const channel_code::sptr built = code->build(options);
            CPPUNIT_ASSERT_MESSAGE(text, size.data_bits == built->data_bits() &&
                                             size.coded_bits == built->coded_bits() &&
                                             size.data_bits >= wanted);
        }
    }
    CPPUNIT_ASSERT_EQUAL(std::int64_t{ 2000000000 } << 24,
                         parse_code("ra:2000000000")->size({ 1 << 24 }).coded_bits);
}

TEST(only_the_codes_that_read_a_file_name_one)
{
    for (const char* text : { "fsm:1", "ldpc:a", "ldpc:1,2/", "ldpc:/dev/zero" })
        CPPUNIT_ASSERT_MESSAGE(text, code_names_file(text));
    for (const char* text : { "", "none", "fsm", "ldpc:", "ldpc:9, 4", "conv:/a" })
        CPPUNIT_ASSERT_MESSAGE(text, !code_names_file(text));
    for (const char* text : { "", "non", "none:", "nonesuch", "conv", "turbo" })
        assert_refused("nr-tb:N,K, ldpc:N,K, ldpc:FILE", [&] { parse_code(text); });
}

TEST(every_link_knows_the_size_of_its_frames_without_building)
{
    const parameter_values changes{
        { "modulation", "bpsk" },
        { "code", "ldpc:99,50" },
        { "puncture", "3/4" },
        { "bits", "1002" },
        { "points", "333" },
        { "scheme", "qam-single" },
        { "space_time", "differential" },
    };
    int checked = 0;
    for (const link_declaration& link : link_declarations()) {
        for (const auto& change : changes) {
            try {
                const settings chosen(link.transfer_parameters, { change });
                const int slots = link.type.make_modem(chosen, 5001).slots();
                CPPUNIT_ASSERT_EQUAL_MESSAGE(link.type.name + " " + change.first,
                                             std::int64_t{ slots },
                                             link.frame_slots(chosen, 5001));
                ++checked;
            } catch (const std::invalid_argument&) {
                continue; // the link has no such parameter or value
            }
        }
    }
    CPPUNIT_ASSERT_EQUAL(13, checked);
}

static std::string fault_of_one_more(const std::function<void(link_declaration&)>& change)
try {
    std::vector<link_declaration> links = link_declarations();
    link_declaration added = find_link("bicm");
    added.type.name = "new";
    added.air.number = 9;
    change(added);
    links.push_back(added);
    check_declarations(links);
    return "";
} catch (const std::logic_error& error) {
    return error.what();
}

TEST(a_new_link_cannot_take_a_number_or_forget_a_parameter)
{
    using text = std::string;
    CPPUNIT_ASSERT_EQUAL(text(), fault_of_one_more([](auto& /*link*/) {}));
    CPPUNIT_ASSERT_EQUAL(
        text("the uplink of pnc and the link new both have the number 7 on the air"),
        fault_of_one_more([](auto& link) { link.air.number = 7; }));
    CPPUNIT_ASSERT(fault_of_one_more([](auto& link) {
                       link.air.number = 15;
                   }).ends_with("from 1 to 14, not 15"));
    CPPUNIT_ASSERT_EQUAL(text("two links have the name pnc"),
                         fault_of_one_more([](auto& link) { link.type.name = "pnc"; }));
    CPPUNIT_ASSERT(fault_of_one_more([](auto& link) {
                       link.transfer_parameters.push_back(
                           declare::boolean("a", true, ""));
                   }).starts_with("the header of the link new must carry a, bits,"));
}

} // namespace gr::iterlink::testing
