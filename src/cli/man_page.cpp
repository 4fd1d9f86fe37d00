#include "cli/man_page.hpp"

namespace skerry {
namespace {

constexpr const char* kOpening = R"(.TH SKERRY 1 "" "skerry )" SKERRY_VERSION R"(" "User Commands"
.nh
.ad l
.SH NAME
skerry \- a distributed island-model optimiser
)";

constexpr const char* kDescription = R"(.SH DESCRIPTION
skerry optimises the problem of a TOML job file. Each MPI rank runs islands with their own
algorithms, and elites migrate between them. A run can be stopped or killed at any moment and
resumed, on any number of ranks, to the same result.
.PP
\fBrun\fR and \fBresume\fR work under \fBmpirun\fR(1), under a scheduler's launcher, or alone.
The other commands never start MPI. Every command takes \fB\-\-help\fR, and
\fBskerry list job\fR shows the keys of a job.
)";

constexpr const char* kClosing = R"(.SH EXIT STATUS
.TP
.B 0
Finished, or stopped cleanly with a checkpoint.
.TP
.B 1
A failure, such as a full disk. The last checkpoint stands.
.TP
.B 2
The input is wrong. No work was started.
.SH SIGNALS
SIGUSR1, SIGTERM and SIGINT stop a run with a checkpoint. Have a scheduler warn with SIGUSR1, since
Open MPI leaves its ranks only a second after the other two.
.SH FILES
.TP
.IR DIR /checkpoint.h5
All that resuming needs, input files included.
.TP
.IR DIR /history.h5
The run's history, as plain HDF5 tables.
.TP
.IR DIR "/best.csv, " DIR /front.csv
The best design, or the front of several objectives.
.TP
.IR DIR /job.toml
The job with every default filled in.
.TP
.IR PREFIX /share/skerry
Example jobs and a C++ project. \fIPREFIX\fR is /usr for the Debian package.
.SH EXAMPLES
.EX
skerry init wave
mpirun \-n 4 skerry run wave.toml \-\-out run \-\-time 10s
skerry status run
mpirun \-n 2 skerry resume run
.EE
.SH SEE ALSO
\fBmpirun\fR(1), \fBh5dump\fR(1), and the manual, which starts at
\%\fIPREFIX\fR/share/doc/skerry/README.md.
)";

/// Text that roff prints as it stands.
std::string for_roff(const std::string& text) {
  std::string result = text.starts_with('.') ? "\\&" : "";
  for (const char letter : text) {
    switch (letter) {
      case '\\':
        result += "\\e";
        break;
      case '-':
        result += "\\-";
        break;
      case '\'':
        result += "\\(aq";
        break;
      case '`':
        result += "\\(ga";
        break;
      default:
        result += letter;
    }
  }
  return result;
}

std::string bold(const std::string& text) { return "\\fB" + for_roff(text) + "\\fR"; }

std::string item(const std::string& heading, const std::string& text) {
  return ".TP\n" + heading + "\n" + for_roff(text) + "\n";
}

/// The parameter as it is typed, such as "--out DIR".
std::string form_of(const Parameter& parameter) {
  std::string value;
  for (const std::string& choice : parameter.choices) {
    value += (value.empty() ? "" : "|\\:") + bold(choice);
  }
  if (value.empty() && !parameter.value.empty())
    value = "\\fI" + for_roff(parameter.value) + "\\fR";
  if (parameter.flags.empty()) return value;
  return bold(parameter.flags.back()) + (value.empty() ? "" : "\\ " + value);
}

bool is_help(const Parameter& parameter) {
  return !parameter.flags.empty() && parameter.flags.back() == "--help";
}

std::string synopsis_of(const CommandSyntax& command) {
  std::string positionals;
  std::string options;
  for (const Parameter& parameter : command.parameters) {
    if (is_help(parameter)) continue;
    const std::string form = form_of(parameter);
    (parameter.flags.empty() ? positionals : options) +=
        (parameter.required ? form : "[" + form + "]") + (parameter.repeats ? "...\n" : "\n");
  }
  return ".SY \"skerry " + for_roff(command.name) + "\"\n" + positionals + options;
}

std::string section_of(const CommandSyntax& command) {
  std::string text = ".SS " + for_roff(command.name) + "\n" + for_roff(command.summary) + ".\n";
  for (const Parameter& parameter : command.parameters) {
    if (!is_help(parameter)) text += item(form_of(parameter), parameter.help);
  }
  return text;
}

}  // namespace

std::string man_page(const CommandSyntax& program, const Registry& registry) {
  std::string page = std::string(kOpening) + ".SH SYNOPSIS\n";
  for (const CommandSyntax& command : program.commands) page += synopsis_of(command);
  page += ".SY skerry\n" + bold("--help") + "|" + bold("--version") + "\n.YS\n";
  page += std::string(kDescription) + ".SH COMMANDS\n";
  for (const CommandSyntax& command : program.commands) page += section_of(command);
  page += ".SH PROBLEMS\n";
  for (const ProblemEntry& entry : registry.problems) page += item(bold(entry.name), entry.summary);
  page += ".SH ALGORITHMS\n";
  for (const AlgorithmEntry& entry : registry.algorithms) {
    page += item(bold(entry.info.name), entry.info.summary);
  }
  return page + kClosing;
}

}  // namespace skerry
