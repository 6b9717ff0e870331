// warren-cli: its flags, and its exit status (0 done, 2 wrong input, 1 failed run).
#include <CLI/CLI.hpp>
#include <cstdio>

#include "backends/mpi/cluster.h"
#include "cli/commands.h"
#include "files/output_file.h"
#include "language/diagnostics.h"

namespace {

using namespace warren;

constexpr int failedRun = 1;
constexpr int wrongInput = 2;

template <class Text>
CLI::Option* addOnce(CLI::App& command, const char* flag, Text& value, const char* form, const char* help) {
    return command.add_option(flag, value, help)
        ->type_name(form)
        ->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
}

void addPictureFlags(CLI::App& run, cli::RunOptions& options) {
    run.option_defaults()->group("Pictures");
    addOnce(run, "--image", options.image, "FILE", "Draw the last step, as .png, .svg or .pdf");
    CLI::Option* movie = addOnce(run, "--movie", options.movie, "FILE",
                                 "Draw the steps: .mp4 or .gif by ffmpeg, or .png for numbered frames");
    addOnce(run, "--every", options.every, "N", "Steps between the movie's frames (1)")->needs(movie);
    addOnce(run, "--fps", options.fps, "N", "Frames a second (25)")->needs(movie);
    addOnce(run, "--size", options.size, "WxH", ("In pixels (" + options.size + ")").c_str());
    addOnce(run, "--background", options.background, "NAME",
            "dark (the default), or white or clear, with colours for print");
    run.add_flag("--crop", options.crop, "Crop the image to the agents; it is then at most as large as --size");
    run.add_flag("--legend", options.legend, "Add a legend");
    run.add_flag("--scale-bar", options.scaleBar, "Add a scale bar");
    run.add_option("--colour-by", options.colourBy,
                   "Colour a type by a field, or by the rule that each agent fired; 'rule' alone is for all types")
        ->type_name("TYPE=FIELD|rule")
        ->allow_extra_args(false);
    addOnce(run, "--colour-by-order", options.colourByOrder, "TYPE", "Colour a type whose rules evolve by their order");
    addOnce(run, "--layout", options.layout, "NAME", "Draw a network laid out by 'force', or by its 'positions'");
}

void addOutputs(CLI::App& run, cli::RunOptions& options) {
    run.option_defaults()->group("Results");
    CLI::Option* dump = run.add_option("--dump", options.dump,
                                       "Write the agents of a type at the end: CSV, or VTK if FILE ends in .vtk")
                            ->type_name("TYPE=FILE")
                            ->allow_extra_args(false);
    run.add_flag("--compact-ids", options.compactIds, "Number the dumped agents from 0, as pandas and R round long ids")
        ->needs(dump);
    run.add_option("--dump-grid", options.dumpGrid, "Write a grid at the end, as .asc, .png or .csv")
        ->type_name("NAME=FILE")
        ->allow_extra_args(false);
    run.add_option("--histogram", options.histogram, "Write one of the model's histograms at the end, as CSV")
        ->type_name("NAME=FILE")
        ->allow_extra_args(false);
    addOnce(run, "--series", options.series, "FILE", "Write the plots as CSV, one row a step");
    addOnce(run, "--seeds", options.seeds, "N",
            "Make the run with N seeds, and give each plot's median, mean and band from 5% to 95%");
    CLI::Option* save = addOnce(run, "--save", options.save, "FILE.wrun",
                                "Save the run: at checkpoints, at its end, and if it is interrupted");
    addOnce(run, "--checkpoint", options.checkpoint, "SECONDS", "Time between checkpoints, or 0 for none (60)")
        ->needs(save);
    CLI::Option* clusters =
        addOnce(run, "--clusters", options.clusters, "[TYPE=]DISTANCE", "Count the clusters at the end");
    addOnce(run, "--inspect", options.inspect, "TYPE=ID", "Print an agent's fields, sees and last rule at the end");
    run.add_flag("--json", options.json, "Print the result as one JSON object");

    addPictureFlags(run, options);
    run.add_flag("--colour-by-cluster", options.colourByCluster, "Give each cluster a hue")->needs(clusters);
}

void addRunFlags(CLI::App& run, cli::RunOptions& options) {
    const auto once = [&](const char* flag, auto& value, const char* form, const char* help) {
        addOnce(run, flag, value, form, help);
    };
    const auto repeated = [&](const char* flag, std::vector<std::string>& values, const char* form, const char* help) {
        run.add_option(flag, values, help)->type_name(form)->allow_extra_args(false);
    };
    run.add_option("MODEL", options.model, "A bundled model's name, a .warren file, or a saved .wrun to continue")
        ->required();
    once("--steps", options.steps, "N", ("Further steps to run (" + options.steps + ")").c_str());
    once("--from", options.from, "STEP", "Rewind a saved run to this step first");
    once("--seed", options.seed, "N", "Seed of all random numbers (1)");
    once("--preset", options.preset, "NAME", "Start from a preset's parameters");
    repeated("--set", options.set, "PARAM=VALUE", "Set a parameter");
    repeated("--rules", options.rules, "TYPE=RULE,...", "Priority order; a rule left out is off");
    once("--order", options.order, "NAME",
         "two-phase (the default), two-phase-ordered, or on one CPU thread sweep, shuffle or monte-carlo");
    once("--structure", options.structure, "NAME",
         "auto (the default), all-pairs, hash-grid, matrix, offset-table, grid, z-grid, kd-tree, aabb-tree or cycle");
    once("--partition", options.partition, "SIZE", "The size of partitions (auto: the least radius)");
    once("--depth", options.depth, "N", "Halve partitions N times, or double them if N is negative (0)");
    once("--backend", options.backend, "NAME",
         "cpu (the default), opencl, or reference: the interpreter, which is slow and needs no compiler");
    once("--device", options.device, "N", "Which OpenCL device, as 'devices' numbers them (auto: the best)");
    once("--threads", options.threads, "N", "CPU threads (all cores)");
    once("--precision", options.precision, "NAME", "single or double; without it, the model's own, or else single");
    once("--max-agents", options.maxAgents, "N", "Stop past this many agents (20000000)");
    repeated("--at", options.at, "STEP:KEY=VALUE",
             "After STEP steps, change a parameter, rules.TYPE, what a flag from --order to --threads sets, or:\n"
             "model=FILE, load.TYPE=FILE, add.TYPE=FILE, erase.TYPE=ID,..., field.TYPE.ID.NAME=VALUE,\n"
             "grid.NAME=FILE");
    repeated("--load", options.load, "TYPE=FILE",
             "Replace the starting agents of a type by those in a CSV, text or XML file");
    once("--columns", options.columns, "FIELD=COLUMN,...",
         "Where those files have a field, as in x=easting,y=northing");
    repeated("--load-grid", options.loadGrid, "NAME=FILE",
             "Give a grid its first values from a raster: ESRI ASCII, PNG, CSV or GeoTIFF");
}

void addRun(CLI::App& app, cli::RunOptions& options, Cluster* cluster) {
    CLI::App& run = *app.add_subcommand("run", "Run a model");
    addRunFlags(run, options);
    addOutputs(run, options);
    run.callback([&options, cluster] { cli::run(options, cluster); });
}

void addCompare(CLI::App& app, cli::CompareOptions& options) {
    CLI::App& command = *app.add_subcommand("compare", "Run twins with the same random numbers, and edit only one");
    command.add_option("--edit", options.edits, "As --at, but only for the second twin, B")
        ->type_name("STEP:KEY=VALUE")
        ->allow_extra_args(false)
        ->required();
    addOnce(command, "--series", options.run.series, "FILE", "Write the plots of both, and B - A, as CSV");
    addOnce(command, "--seeds", options.run.seeds, "N",
            "Make the pair with N seeds, and give B - A with its 95% confidence interval");
    command.add_flag("--json", options.run.json, "Print the result as one JSON object");
    options.run.size = "2000x1100";
    addPictureFlags(command, options.run);
    command.add_flag("--mark-differences", options.marksDifferences, "Draw in grey the agents that are alike in both");
    command.option_defaults()->group("As for 'run', for both twins");
    addRunFlags(command, options.run);
    command.callback([&options] { cli::compare(options); });
}

void addAbstract(CLI::App& app, cli::AbstractOptions& options) {
    CLI::App& command = *app.add_subcommand(
        "abstract", "Let observers skip work, which is approximate, and compare with the exact run");
    addOnce(command, "--method", options.method, "NAME", "greedy, hierarchical or somo")->required();
    addOnce(command, "--start", options.start, "STEP", "The observers only watch until then (100)");
    addOnce(command, "--interval", options.interval, "N", "Steps between the rounds of learning and testing (10)");
    addOnce(command, "--out", options.out, "FILE.csv", "Write a row for each step (standard output)");
    command.add_flag("--json", options.run.json, "Print the summary as one JSON object, and no rows");
    command.add_flag("--alone", options.alone, "Leave out the exact run, and so the error");
    command.option_defaults()->group("For greedy and hierarchical");
    addOnce(command, "--correlation", options.correlation, "R", "The least between the agents of a meta-agent (0.95)");
    addOnce(command, "--tolerance", options.tolerance, "SHARE",
            "How far a prediction may drift in an interval, as a share of the value (0.001)");
    command.option_defaults()->group("For somo");
    addOnce(command, "--clusters", options.clusters, "K", "For k-means (30)");
    addOnce(command, "--threshold", options.threshold, "SHARE", "Of confidence; below it, a group is dissolved (0.3)");
    command.option_defaults()->group("As for 'run'");
    options.run.steps = "1000";
    addRunFlags(command, options.run);
    command.callback([&options] { cli::abstract(options); });
}

void addSeriesCommands(CLI::App& app, cli::SeriesOptions& options) {
    CLI::App& filter = *app.add_subcommand("filter", "Print a column of a CSV through a low-pass filter");
    CLI::App& spectrum =
        *app.add_subcommand("spectrum", "Print how strongly a column of a CSV oscillates at each period");
    for (CLI::App* command : {&filter, &spectrum}) {
        command->add_option("FILE", options.file, "A CSV, such as --series writes")->required();
        addOnce(*command, "--column", options.column, "NAME", "The column's heading")->required();
        addOnce(*command, "--time", options.time, "COLUMN",
                "The column of the steps, or 'rows' to count the rows (step, tick or time)");
    }
    addOnce(filter, "--period", options.period, "N", "Oscillations shorter than this many steps are removed")
        ->required();
    filter.callback([&options] { cli::filter(options); });
    addOnce(spectrum, "--from", options.from, "STEP",
            "Leave out the earlier steps; with 'auto', those before the series settles");
    spectrum.add_flag("--json", options.json, "Print only the dominant period, as one JSON object");
    addOnce(spectrum, "--follower", options.follower, "NAME", "As --json, with how many steps this column lags behind");
    spectrum.callback([&options] { cli::spectrum(options); });
}

void addBench(CLI::App& app, cli::BenchOptions& options) {
    CLI::App& bench = *app.add_subcommand("bench", "Measure speed, as the Circles and animat papers do");
    bench.add_option("SUITE", options.suites, "The suites to run, or 'all'; without any, they are listed");
    addOnce(bench, "--steps", options.steps, "N", "Steps that are timed (10)");
    addOnce(bench, "--repeats", options.repeats, "N", "How often the same steps are timed; the median counts (3)");
    addOnce(bench, "--points", options.points, "N", "Only the first N points of each line");
    addOnce(bench, "--csv", options.csv, "FILE", "Write the table");
    addOnce(bench, "--charts", options.charts, "FOLDER", "Write SUITE.svg there for each suite");
    bench.add_flag("--json", options.json, "Print the results and fits as one JSON object");
    bench.option_defaults()->group("As for 'run', where a suite leaves it open");
    addOnce(bench, "--structure", options.structure, "NAME", "(auto)");
    addOnce(bench, "--backend", options.backend, "NAME", "(cpu)");
    addOnce(bench, "--device", options.device, "N", "(auto)");
    addOnce(bench, "--threads", options.threads, "N", "(all cores)");
    bench.callback([&options] { cli::benchmark(options); });
}

void addCheck(CLI::App& app, cli::CheckOptions& options) {
    CLI::App& check = *app.add_subcommand("check", "Report the mistakes in a model");
    check.add_option("MODEL", options.model, "A bundled model's name, or a .warren file")->required();
    CLI::Option* emit = addOnce(check, "--emit", options.emit, "NAME",
                                "Print the checked model or its generated code: ir, cpp or opencl");
    addOnce(check, "--precision", options.precision, "NAME", "Of that code: single or double")->needs(emit);
    check.callback([&options] { cli::check(options); });
}

// Its flags are the keys of an experiment file.
CLI::App& addExperiment(CLI::App& app, cli::ExperimentOptions& options, ExperimentKind kind, const char* summary,
                        const char* varying) {
    constexpr std::array groups = {
        "The start of each run",     "The runs",          "The sweep", "The analysis", "The objective", "The search",
        "For the genetic algorithm", "How it is computed"};
    CLI::App& command = *app.add_subcommand(nameOf(kind), summary);
    options.flags.kind = kind;
    command
        .add_option("MODEL", options.flags.model, "A bundled model's name, a .warren file, or an experiment's .wexp")
        ->required();
    for (const SpecKey& key : specKeys()) {
        if (!key.serves(kind)) continue;
        const std::string flags =
            "--" + key.name + (key.name.ends_with("imise") ? ",--" + key.name.substr(0, 6) + "ze" : "");
        const auto take = [&options, &key](const std::vector<std::string>& values) {
            for (const std::string& value : values) options.flags.add(key.name, value);
        };
        command
            .add_option_function<std::vector<std::string>>(
                flags, take,
                key.name == "vary" ? varying : key.help + (key.usual.empty() ? "" : " (" + key.usual + ")"))
            ->option_text(key.form + (key.repeats ? " ..." : ""))
            ->allow_extra_args(false)
            ->group(groups[static_cast<std::size_t>(key.group)]);
    }
    command.option_defaults()->group("Results");
    return command;
}

void addSweep(CLI::App& app, cli::ExperimentOptions& options, Cluster* cluster) {
    CLI::App& sweep = addExperiment(
        app, options, ExperimentKind::Sweep, "Run a model over ranges of its parameters",
        "A parameter with FROM:TO:STEP or A,B,C; order=A,B; rules.TYPE=a,b/b,a; or a name alone for all it can be");
    addOnce(sweep, "--out", options.out, "FILE.csv",
            "A row for each run, and the sweep goes on from those that are there (standard output)");
    sweep.add_flag("--fresh", options.fresh, "Replace whatever that file holds");
    addOnce(sweep, "--heat-map", options.figure, "FILE.svg", "Draw a result over what is varied");
    sweep.callback([&options, cluster] { cli::sweep(options, cluster); });
}

void addSensitivity(CLI::App& app, cli::ExperimentOptions& options, Cluster* cluster) {
    CLI::App& command =
        addExperiment(app, options, ExperimentKind::Sensitivity, "Find which parameters a result depends on",
                      "A parameter with LOW:HIGH or A,B,C, or a name alone for the model's range");
    addOnce(command, "--out", options.out, "FILE.csv",
            "A row for each run, and the analysis goes on from those that are there");
    command.add_flag("--fresh", options.fresh, "Replace whatever that file holds");
    addOnce(command, "--indices", options.indices, "FILE.csv", "Write the indices and their intervals");
    addOnce(command, "--chart", options.figure, "FILE.svg", "Draw them as bars");
    command.add_flag("--json", options.json, "Print the result as one JSON object");
    command.callback([&options, cluster] { cli::sensitivity(options, cluster); });
}

void addCalibrate(CLI::App& app, cli::ExperimentOptions& options, Cluster* cluster) {
    CLI::App& calibrate =
        addExperiment(app, options, ExperimentKind::Calibrate, "Search for the parameters that score best",
                      "A parameter, a table or 'steps' with LOW:HIGH, or a name alone for the model's range");
    addOnce(calibrate, "--out", options.out, "FILE.csv", "Write a row for each trial");
    addOnce(calibrate, "--curve", options.figure, "FILE.svg", "Draw the score by generation");
    addOnce(calibrate, "--save", options.save, "FILE.warren",
            "Add the best as a preset to this model, or to a new copy of the model");
    addOnce(calibrate, "--save-as", options.saveAs, "NAME", "The preset's name (calibrated)");
    calibrate.add_flag("--json", options.json, "Print the result as one JSON object");
    calibrate.callback([&options, cluster] { cli::calibrate(options, cluster); });
}

int dispatch(int argc, char** argv, Cluster* cluster) {
    CLI::App app("Warren runs spatial agent models, with one result however it is computed.", "warren-cli");
    app.set_version_flag("--version", WARREN_VERSION);
    app.require_subcommand(0, 1);
    cli::RunOptions options;
    addRun(app, options, cluster);

    cli::CompareOptions compare;
    addCompare(app, compare);

    cli::ExperimentOptions sweep, sensitivity, calibrate;
    addSweep(app, sweep, cluster);
    addSensitivity(app, sensitivity, cluster);
    addCalibrate(app, calibrate, cluster);

    cli::AbstractOptions abstract;
    addAbstract(app, abstract);

    cli::SeriesOptions series;
    addSeriesCommands(app, series);

    cli::BenchOptions bench;
    addBench(app, bench);

    cli::CheckOptions check;
    addCheck(app, check);

    app.add_subcommand("models", "List the bundled models, their presets, and the bundled experiments")
        ->callback(cli::models);
    app.add_subcommand("devices", "List the back ends, and test each for exactness")->callback(cli::devices);

    try {
        app.parse(argc, argv);
        if (app.get_subcommands().empty()) throw InputError("name a command\n\n" + app.help());
    } catch (const CLI::ParseError& error) {
        return app.exit(error) == 0 ? 0 : wrongInput;
    }
    if (std::fflush(stdout) != 0) throw RunError("cannot write to standard output");
    return 0;
}

int complain(const char* prefix, const char* message, int status) {
    std::fprintf(stderr, "%s%s\n", prefix, message);
    return status;
}

// `cluster` is set as soon as there is one.
int statusOf(int argc, char** argv, std::unique_ptr<Cluster>& cluster) {
    try {
        cluster = Cluster::join();
        if (!cluster || cluster->rank() == 0) return dispatch(argc, argv, cluster.get());
        cli::follow(*cluster);
        return 0;
    } catch (const ModelError& error) {
        return complain("", error.what(), wrongInput);
    } catch (const InputError& error) {
        return complain("warren-cli: ", error.what(), wrongInput);
    } catch (const std::bad_alloc&) {
        return complain("warren-cli: ", "there is not enough memory for this run", failedRun);
    } catch (const std::exception& error) {
        return complain("warren-cli: ", error.what(), failedRun);
    }
}

}  // namespace

int main(int argc, char** argv) {
    surviveFileSizeLimits();
    std::unique_ptr<Cluster> cluster;
    const int status = statusOf(argc, argv, cluster);
    if (cluster && cluster->rank() == 0) cluster->sendToOthers(Packet::of(Service::Leave));
    return status;
}
