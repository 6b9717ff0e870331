// What a Runner tells the window: all that has happened since it was last asked.
#pragma once

#include "run/divergence.h"
#include "run/marker.h"
#include "run/series.h"
#include "run/shadow_run.h"

namespace warren {

// Of one run, which may be a twin.
struct RunProgress {
    // The series and the log's markers from some place on.
    struct Patch {
        std::size_t firstSample = 0, firstMarker = 0;
        Series samples;
        std::vector<Marker> markers;
    };
    struct Timing {
        std::int32_t step = 0;
        StepTimes times;
        std::string method;                // the structure and the back end
        std::vector<std::string> choices;  // how the user asked for it to be computed, as choicesOfMethod() says
        std::size_t agents = 0;
        bool isDisturbed = false;  // by compiling, within it or beside it
    };

    std::shared_ptr<const Frame> restarted;  // if set, the first frame of another run, to which all else here belongs
    std::vector<Patch> patches;
    std::vector<Timing> timings;         // one for each step, except those made to reach a step that was sought
    std::shared_ptr<const Frame> frame;  // the newest, if there is a new one
    std::vector<Measures> orderShares;   // of the commonest orders of rules, named as "Fox: hunt, eat", every few steps
};

// Its own progress is that of the run that edits go to.
struct RunUpdate : RunProgress {
    RunProgress twin;
    bool hasTwin = false;
    bool swapped = false;  // whether the twins have changed places, which all else here allows for
    std::optional<Divergence> divergence;

    std::vector<Measures> measures;         // one for each step of the shadow run
    std::shared_ptr<const Model> prepared;  // a model that has been compiled
    std::vector<std::string> failures;
    std::optional<std::int32_t> endedAt;  // the step at which the model's `stop` has paused the run
    std::optional<Settings> settled;      // the run's settings, if it has moved on and no command is waiting
    std::string activity;                 // what is being done, other than stepping
    bool lostShadow = false;              // it has failed, and the exact run goes on alone
    bool preparing = false;
    bool playing = false;
    bool idle = true;  // paused, with every command done and shown
};

}  // namespace warren
