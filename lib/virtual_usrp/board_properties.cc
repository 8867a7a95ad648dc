// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_usrp/board_properties.h"

#include <uhd/exception.hpp>
#include <uhd/types/sensors.hpp>
#include <uhd/usrp/mboard_eeprom.hpp>

#include <algorithm>

namespace gr::iterlink::virtual_usrp {
namespace {

using names = std::vector<std::string>;

class property_writer
{
public:
    property_writer(uhd::property_tree& tree, uhd::fs_path root, board& owner)
        : d_tree(tree),
          d_root(std::move(root)),
          d_board(&owner)
    {
    }

    void add_identity()
    {
        add(d_root / "name", d_board->kind().name);
        uhd::usrp::mboard_eeprom_t eeprom;
        eeprom["serial"] = d_board->serial();
        add(d_root / "eeprom", eeprom);
    }

    void add_clock(const uhd::device_addr_t& arguments)
    {
        board* owner = d_board;
        d_tree.create<double>(d_root / "tick_rate")
            .set_publisher([=] { return owner->master_clock_rate(); })
            .add_coerced_subscriber(
                [=](double rate) { owner->set_master_clock_rate(rate); });
        if (owner->kind().has_ad9361)
            d_tree.create<bool>(d_root / "auto_tick_rate")
                .set(!arguments.has_key("master_clock_rate"))
                .add_coerced_subscriber(
                    [=](bool on) { owner->choose_clock_automatically(on); });
        d_tree.create<uhd::sensor_value_t>(d_root / "sensors/ref_locked")
            .set_publisher([=] {
                return uhd::sensor_value_t("Ref", owner->reference_is_locked(), "locked",
                                           "unlocked");
            });
        names clocks{ "internal", "external" };
        names times{ "internal", "none", "external" };
        if (owner->kind().has_gpsdo) {
            clocks.emplace_back("gpsdo");
            times.emplace_back("gpsdo");
        }
        add_choice(d_root / "clock_source", clocks,
                   [=](const std::string& source) { owner->set_clock_source(source); });
        add_choice(d_root / "time_source", times,
                   [=](const std::string& source) { owner->set_time_source(source); });
    }

    void add_time()
    {
        board* owner = d_board;
        add(d_root / "time/cmd", uhd::time_spec_t());
        d_tree.create<uhd::time_spec_t>(d_root / "time/now")
            .set_publisher([=] { return owner->device_time(virtual_air::air_time()); })
            .add_coerced_subscriber([=](const uhd::time_spec_t& time) {
                owner->with_time(
                    [&](timekeeper& keeper) { keeper.set_now(seconds_of(time)); });
            });
        d_tree.create<uhd::time_spec_t>(d_root / "time/pps")
            .set_publisher([=] {
                return time_spec_of(owner->with_time(
                    [](timekeeper& keeper) { return keeper.last_pulse(); }));
            })
            .add_coerced_subscriber([=](const uhd::time_spec_t& time) {
                owner->with_time([&](timekeeper& keeper) {
                    keeper.set_at_next_pulse(seconds_of(time));
                });
            });
    }

    void add_direction(direction way)
    {
        board* owner = d_board;
        const std::string prefix = way == receive ? "rx" : "tx";
        const uhd::usrp::subdev_spec_t& frontends = owner->kind().frontends;
        for (std::size_t index = 0; index < frontends.size(); ++index) {
            const auto& [slot, name] = frontends[index];
            add_digital_converter(d_root / (prefix + "_dsps") / index, way, index);
            add_frontend(d_root / "dboards" / slot / (prefix + "_frontends") / name, way,
                         index);
            if (const uhd::fs_path gains = d_root / (prefix + "_codecs") / slot / "gains";
                !d_tree.exists(gains))
                add(gains, 0);
        }
        d_tree.create<uhd::usrp::subdev_spec_t>(d_root / (prefix + "_subdev_spec"))
            .set_coercer([=](const uhd::usrp::subdev_spec_t& chosen) {
                owner->choose_frontends(way, chosen);
                return chosen;
            })
            .set(frontends);
    }

private:
    template <class T>
    void add(const uhd::fs_path& path, const T& value)
    {
        d_tree.create<T>(path).set(value);
    }

    void add_choice(const uhd::fs_path& path,
                    const names& choices,
                    const std::function<void(const std::string&)>& apply)
    {
        add(path / "options", choices);
        d_tree.create<std::string>(path / "value")
            .set_coercer([=](const std::string& choice) {
                if (std::find(choices.begin(), choices.end(), choice) == choices.end())
                    throw uhd::value_error("the virtual USRP has no " + path.leaf() +
                                           " '" + choice + "'");
                return choice;
            })
            .add_coerced_subscriber(apply)
            .set(choices[0]);
    }

    //! As on a real device, a value out of range is clipped without an error.
    void add_range(const uhd::fs_path& path,
                   const uhd::meta_range_t& range,
                   double value,
                   const std::function<void(double)>& apply)
    {
        add(path / "range", range);
        d_tree.create<double>(path / "value")
            .set_coercer([=](double wanted) { return range.clip(wanted); })
            .add_coerced_subscriber(apply)
            .set(value);
    }

    void
    add_digital_converter(const uhd::fs_path& path, direction way, std::size_t channel)
    {
        board* owner = d_board;
        const auto shifts = [=] {
            return uhd::meta_range_t(-owner->master_clock_rate() / 2,
                                     owner->master_clock_rate() / 2);
        };
        d_tree.create<uhd::meta_range_t>(path / "freq/range").set_publisher(shifts);
        d_tree.create<double>(path / "freq/value")
            .set_coercer([=](double wanted) { return shifts().clip(wanted); })
            .add_coerced_subscriber(
                [=](double hertz) { owner->set_digital_shift(way, channel, hertz); })
            .set(0);
        d_tree.create<uhd::meta_range_t>(path / "rate/range").set_publisher([=] {
            return owner->rates();
        });
        d_tree.create<double>(path / "rate/value")
            .set_publisher([=] { return owner->rate(way); })
            .add_coerced_subscriber([=](double wanted) { owner->set_rate(way, wanted); });
    }

    void add_frontend(const uhd::fs_path& path, direction way, std::size_t index)
    {
        const model& kind = d_board->kind();
        const auto setter = [owner = d_board, way, index](auto member) {
            return [=](const auto& value) {
                owner->with_frontend(way, index,
                                     [&](board::frontend& set) { set.*member = value; });
            };
        };
        add(path / "name", "Virtual " + std::to_string(index));
        add(path / "sensors/lo_locked",
            uhd::sensor_value_t("LO", true, "locked", "unlocked"));
        add_range(path / "freq", kind.frequencies, 1e9,
                  setter(&board::frontend::frequency));
        add_range(path / "bandwidth", { 2e5, 56e6 }, 56e6, [](double /*hertz*/) {});
        add_range(path / "gains/PGA",
                  { 0, way == receive ? kind.most_rx_gain : kind.most_tx_gain, 0.25 }, 0,
                  setter(&board::frontend::gain));
        add_choice(path / "antenna", way == receive ? kind.rx_antennas : names{ "TX/RX" },
                   setter(&board::frontend::antenna));
    }

    uhd::property_tree& d_tree;
    uhd::fs_path d_root;
    board* d_board;
};

} // namespace

void add_board_properties(uhd::property_tree& tree,
                          const uhd::fs_path& root,
                          board& owner,
                          const uhd::device_addr_t& arguments)
{
    property_writer writer(tree, root, owner);
    writer.add_identity();
    writer.add_clock(arguments);
    writer.add_time();
    writer.add_direction(receive);
    writer.add_direction(transmit);
}

} // namespace gr::iterlink::virtual_usrp
