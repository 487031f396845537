// SPDX-License-Identifier: GPL-2.0-only

#include "twt-channel-settings.h"

#include "twt-channel-trace.h"

#include <cmath>

namespace ns3
{

namespace
{

void
ReadFading(const TwtSetting& setting, bool rician, TwtScenario& scenario)
{
    TwtFadingSpec& spec = scenario.fadingSpec;
    if (rician)
    {
        spec.kFactor =
            std::pow(10,
                     setting.Get("kFactor", "6dB").GetQuantity(TwtQuantity::LOSS, -100, 100) / 10);
    }
    if (setting.Has("coherenceBandwidth"))
    {
        spec.coherenceBandwidth =
            setting.Get("coherenceBandwidth").GetQuantity(TwtQuantity::FREQUENCY, 1e3, 1e12);
    }
    if (!setting.Has("doppler"))
    {
        scenario.coherence = setting.Get("coherence", "10ms").GetTime(1e-6, 1e6);
        return;
    }
    if (setting.Has("coherence"))
    {
        setting.Get("coherence")
            .Refuse(
                "cannot go with a doppler, which says how fast fades change too; leave one out");
    }
    spec.doppler = setting.Get("doppler").GetQuantity(TwtQuantity::FREQUENCY, 1e-6, 1e5);
}

void
ReadLoss(const TwtSetting& setting, const std::string& model, TwtScenario& scenario)
{
    const bool placed = !scenario.positions.empty();
    std::vector<std::string> keys{"model", placed ? "referenceLoss" : "loss"};
    keys.insert(keys.end(), placed ? 1 : 0, "exponent");
    keys.insert(keys.end(), model == "rician" ? 1 : 0, "kFactor");
    if (model != "fixed")
    {
        keys.insert(keys.end(), {"coherence", "doppler", "coherenceBandwidth"});
    }
    setting.Allow(keys);
    scenario.fading = nullptr;
    // That of free space at one metre
    const WifiPhyBand band = scenario.radio.band;
    const char* nearLoss = band == WIFI_PHY_BAND_2_4GHZ ? "40.1dB"
                           : band == WIFI_PHY_BAND_5GHZ ? "46.7dB"
                                                        : "48dB";
    scenario.loss =
        setting.Get(keys[1], placed ? nearLoss : "65dB").GetQuantity(TwtQuantity::LOSS, 0, 300);
    if (placed)
    {
        scenario.exponent = setting.Get("exponent", 3).GetNumber(0, 10);
    }
    if (model != "fixed")
    {
        ReadFading(setting, model == "rician", scenario);
    }
}

} // namespace

void
TwtReadChannel(const TwtSetting& setting,
               const std::filesystem::path& folder,
               TwtScenario& scenario)
{
    const std::string model = setting.Get("model", "discrete")
                                  .GetChoice({"discrete", "fixed", "rayleigh", "rician", "trace"});
    if (model != "discrete" && model != "trace")
    {
        ReadLoss(setting, model, scenario);
        return;
    }
    if (!scenario.positions.empty())
    {
        setting.Get("model").Refuse("has no use for the stations' positions; leave them out, or "
                                    "give fixed, rayleigh or rician");
    }
    setting.Allow({"model", model == "trace" ? "file" : "gains", "noise"});
    const double noise = setting.Get("noise", 0.001).GetNumber(1e-30, 1e30);
    if (model == "trace")
    {
        scenario.fading = TwtReadChannelTrace(folder / setting.Get("file").GetPath(),
                                              noise,
                                              scenario.stations.size(),
                                              scenario.radio.GetLayout().count);
        return;
    }
    std::vector<double> gains;
    for (const TwtSetting& gain : setting.Get("gains", {10, 0.1, 0.001}).GetEntries(10000))
    {
        gains.push_back(gain.GetNumber(0, 1e30));
    }
    scenario.fading = Create<TwtDiscreteChannel>(gains, noise);
}

} // namespace ns3
