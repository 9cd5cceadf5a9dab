// The headers of highz::study in version 0.1, each with its types, constants and free functions.

#include <highz/study/record.hpp>
namespace released::study_record {
using highz::study::Value, highz::study::Data, highz::study::Attribute, highz::study::Dataset, highz::study::Display,
    highz::study::Record;
}
namespace highz::study {
inline void keep_record() {
  CALL(study::safe_name, std::string(std::string_view));
  CALL(study::to_string, std::string(const Value&));
}
}  // namespace highz::study

#include <highz/study/settings.hpp>
namespace released::study_settings {
using highz::study::Type, highz::study::Option, highz::study::Settings;
}
namespace highz::study {
inline void keep_settings() { CALL(study::checked, Value(const Option&, const Value&)); }
}  // namespace highz::study

#include <highz/study/describe.hpp>
namespace released::study_describe {
using highz::study::Analysis;
}
namespace highz::study {
inline void keep_describe() {
  CALL(study::add_profile, void(Record&, const density::Profile&));
  CALL(study::stored_profile, density::Profile(const Record&));
  CALL(study::add_energies, void(Record&, const scf::Energies&));
  CALL(study::add_potentials, void(Record&, const scf::Solution&, const density::Profile&));
  CALL(study::add_orbitals, void(Record&, const scf::Wavefunction&));
  CALL(study::functional_option, Option());
  CALL(study::nonlocal_options, std::vector<Option>());
  CALL(study::analysis_from, Analysis(const Settings&));
  CALL(study::add_functionals, void(Record&, const density::Profile&, const std::vector<std::string>&));
  CALL(study::add_nucleus, void(Record&, const density::Profile&, const density::Nucleus&, const Analysis&));
}
}  // namespace highz::study

#include <highz/study/section.hpp>
namespace released::study_section {
using highz::study::Context, highz::study::Task, highz::study::Results, highz::study::Section, highz::study::max_tasks;
}

#include <highz/study/atom_task.hpp>
namespace released::study_atom_task {
using highz::study::AtomJob, highz::study::AtomWork;
}
namespace highz::study {
inline void keep_atom_task() {
  CALL(study::method_option, Option());
  CALL(study::method_from, scf::Options(const Settings&));
  CALL(study::method_name, std::string(const scf::Options&));
  CALL(study::atom_task, Task(const AtomJob&));
  CALL(study::atom_task, Task(const AtomJob&, const AtomWork&));
}
}  // namespace highz::study

#include <highz/study/imported.hpp>
namespace released::study_imported {
using highz::study::ImportedFile, highz::study::Quadrature;
}
namespace highz::study {
inline void keep_imported() {
  CALL(study::read_imported, ImportedFile(const std::filesystem::path&, std::optional<double>));
  CALL(study::quadrature_options, std::vector<Option>(double));
  CALL(study::imported_record, Record(const import::SlaterTable&, const Analysis&, Quadrature));
  CALL(study::imported_record, Record(const import::MoldenFile&, const Analysis&, Quadrature));
}
}  // namespace highz::study

#include <highz/study/liu_parr.hpp>
namespace released::study_liu_parr {
using highz::study::liu_parr::Family, highz::study::liu_parr::StandIns;
}
namespace highz::study::liu_parr {
inline void keep_liu_parr() {
  CALL(liu_parr::family, Family(std::vector<std::string>, const std::vector<const Record*>&, Index));
  CALL(liu_parr::mad, double(const Array&));
  CALL(liu_parr::family_record, Record(const Family&));
  CALL(liu_parr::terms, Matrix(const Family&, const StandIns&));
  CALL(liu_parr::column_record, Record(const Family&, const StandIns&, const functionals::LiuParr&));
  CALL(liu_parr::statistics_record, Record(const Record&, const std::vector<std::string>&));
  CALL(liu_parr::polynomial_record, Record(const Family&, const functionals::ZPolynomials&));
  CALL(liu_parr::enhancement_record,
       Record(const Record&, const functionals::LiuParr&, double, const std::vector<StandIns>&));
}
}  // namespace highz::study::liu_parr

#include <highz/study/model_task.hpp>
namespace released::study_model_task {
using highz::study::ModelJob, highz::study::Model;
}
namespace highz::study {
inline void keep_model_task() {
  CALL(study::model_names, std::vector<std::string>());
  CALL(study::cluster_solver, scf::Options(const std::string&));
  CALL(study::model_task, Task(const ModelJob&, const std::vector<std::string>&, bool));
  CALL(study::model_task, Task(const ModelJob&, const std::string&, const std::string&,
                               const std::function<void(const Model&, Record&)>&));
}
}  // namespace highz::study

#include <highz/study/nonlocal_fit.hpp>
namespace released::study_nonlocal_fit {
using highz::study::Ingredient, highz::study::IngredientError, highz::study::ScreeningFit;
}
namespace highz::study {
inline void keep_nonlocal_fit() {
  CALL(study::mean_error, double(const std::vector<IngredientError>&, const functionals::Screening&));
  CALL(study::fit_screening, ScreeningFit(const std::vector<IngredientError>&, const functionals::Screening&, bool));
}
}  // namespace highz::study

#include <highz/study/pc07.hpp>
namespace released::study_pc07 {
using highz::study::pc07::Benchmark, highz::study::pc07::Errors;
}
namespace highz::study::pc07 {
inline void keep_pc07() {
  CALL(pc07::add_kinetic_scores, void(Record&, const Model&, const std::vector<std::string>&));
  CALL(pc07::add_switch_spectrum,
       void(Record&, const density::Profile&, const std::function<Array(const density::Profile&)>&));
  CALL(pc07::add_xc_energies, void(Record&, const density::Profile&));
  CALL(pc07::errors, Errors(const Benchmark&, const std::string&));
  CALL(pc07::table_functionals, std::vector<std::string>());
  CALL(pc07::error_table, Record(const Benchmark&));
  CALL(pc07::fit, Record(const Benchmark&));
  CALL(pc07::laplacian_level_table, Record(const Benchmark&));
  CALL(pc07::ranking, Record(const Benchmark&, const Record*, const std::vector<std::string>&));
  CALL(pc07::curves, Record());
}
}  // namespace highz::study::pc07

#include <highz/study/registry.hpp>
namespace highz::study {
inline void keep_registry() {
  CALL(study::atoms_section, Section());
  CALL(study::hydrogenic_section, Section());
  CALL(study::nonlocal_fit_section, Section());
  CALL(study::extrapolation_section, Section());
  CALL(study::models_section, Section());
  CALL(study::pc07_section, Section());
  CALL(study::evaluate_section, Section());
  CALL(study::molecules_section, Section());
  CALL(study::liu_parr_section, Section());
  CALL(study::sections, const std::vector<Section>&());
}
}  // namespace highz::study

#include <highz/study/series_fit.hpp>
namespace released::study_series_fit {
using highz::study::SeriesFit, highz::study::min_series_length;
}
namespace highz::study {
inline void keep_series_fit() {
  CALL(study::fit_series, SeriesFit(const Matrix&, const Array&));
  CALL(study::powers_of_z, Matrix(const Array&, std::initializer_list<int>));
}
}  // namespace highz::study

#include <highz/study/study.hpp>
namespace released::study_study {
using highz::study::Table, highz::study::Study, highz::study::Outcome, highz::study::Assembly,
    highz::study::max_study_bytes, highz::study::max_nesting;
}
namespace highz::study {
inline void keep_study() {
  CALL(study::parse_tables,
       std::vector<Table>(std::string_view, const std::filesystem::path&, const std::vector<Section>&));
  CALL(study::plan, Study(std::string, std::vector<Table>));
  CALL(study::assemble, Assembly(const Study&, std::vector<Outcome>, const std::vector<Section>&));
  CALL(study::flatten, std::vector<Dataset>(const Record&));
  CALL(study::summary, Record(const Record&));
  CALL(study::pack, std::string(const Record&));
  CALL(study::unpack, Record(std::string_view));
  CALL(study::fingerprint, std::string(const Record&));
}
}  // namespace highz::study

extern "C" int link_study() {
  highz::study::keep_record();
  highz::study::keep_settings();
  highz::study::keep_describe();
  highz::study::keep_atom_task();
  highz::study::keep_imported();
  highz::study::liu_parr::keep_liu_parr();
  highz::study::keep_model_task();
  highz::study::keep_nonlocal_fit();
  highz::study::pc07::keep_pc07();
  highz::study::keep_registry();
  highz::study::keep_series_fit();
  highz::study::keep_study();
  return link_hydrogenic() + link_systems() + link_import();
}
