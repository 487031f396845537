// SPDX-License-Identifier: GPL-2.0-only

#include "twt-channel-settings.h"

#include "../../helper/scenario/twt-network-channel.h"
#include "twt-channel-trace.h"
#include "twt-wall-settings.h"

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
                "cannot go with a doppler, since both say how fast fades change; leave one out");
    }
    spec.doppler = setting.Get("doppler").GetQuantity(TwtQuantity::FREQUENCY, 1e-6, 1e5);
}

void
ReadDistanceLoss(const TwtSetting& setting, TwtScenario& scenario)
{
    if (scenario.positions.empty())
    {
        scenario.loss = setting.Get("loss", "65dB").GetQuantity(TwtQuantity::LOSS, 0, 300);
        return;
    }
    scenario.loss =
        setting.Get("referenceLoss", TwtJoin(TwtGetReferenceLoss(scenario.radio.band), "dB"))
            .GetQuantity(TwtQuantity::LOSS, 0, 300);
    scenario.exponent = setting.Get("exponent", 3).GetNumber(0, 10);
}

void
ReadLoss(const TwtSetting& setting, const std::string& model, TwtScenario& scenario)
{
    const bool placed = !scenario.positions.empty();
    if (!placed && setting.Has("pathLoss"))
    {
        setting.Get("pathLoss")
            .Refuse("depends on where the stations are; give each entry of stations a position");
    }
    scenario.tgaxLoss = TwtReadTgaxLoss(setting);
    std::vector<std::string> keys{"model"};
    for (const std::string& key :
         scenario.tgaxLoss ? TwtListTgaxKeys()
         : placed          ? std::vector<std::string>{"pathLoss", "referenceLoss", "exponent"}
                           : std::vector<std::string>{"loss"})
    {
        keys.push_back(key);
    }
    keys.insert(keys.end(), model == "rician" ? 1 : 0, "kFactor");
    if (model != "fixed")
    {
        keys.insert(keys.end(), {"coherence", "doppler", "coherenceBandwidth"});
    }
    setting.Allow(keys);
    scenario.fading = nullptr;
    if (!scenario.tgaxLoss)
    {
        ReadDistanceLoss(setting, scenario);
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
    if (setting.GetJson().is_number())
    {
        setting.Refuse(
            "describes the losses and the fading; a channel's number goes in radio.channel");
    }
    const bool indoor = setting.Has("pathLoss") || setting.Has("walls") || setting.Has("rooms");
    const std::string model = setting.Get("model", indoor ? "fixed" : "discrete")
                                  .GetChoice({"discrete", "fixed", "rayleigh", "rician", "trace"});
    if (model != "discrete" && model != "trace")
    {
        ReadLoss(setting, model, scenario);
        return;
    }
    if (!scenario.positions.empty())
    {
        setting.Get("model").Refuse("has no use for the stations' positions; leave them out, or "
                                    "set the model to fixed, rayleigh or rician");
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
