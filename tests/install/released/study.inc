// The headers of highz::study in version 0.1, each with its types, constants and free functions.

#include <highz/study/record.hpp>
namespace released::study_record {
using highz::study::Value, highz::study::Data, highz::study::Attribute, highz::study::Dataset, highz::study::Display,
    highz::study::Record;
}
namespace highz::study {
inline void keep_record() {
  keep<std::string(std::string_view)>(study::safe_name);
  keep<std::string(const Value&)>(study::to_string);
}
}  // namespace highz::study

#include <highz/study/settings.hpp>
namespace released::study_settings {
using highz::study::Type, highz::study::Option, highz::study::Settings;
}
namespace highz::study {
inline void keep_settings() { keep<Value(const Option&, const Value&)>(study::checked); }
}  // namespace highz::study

#include <highz/study/describe.hpp>
namespace released::study_describe {
using highz::study::Analysis;
}
namespace highz::study {
inline void keep_describe() {
  keep<void(Record&, const density::Profile&)>(study::add_profile);
  keep<density::Profile(const Record&)>(study::stored_profile);
  keep<void(Record&, const scf::Energies&)>(study::add_energies);
  keep<void(Record&, const scf::Solution&, const density::Profile&)>(study::add_potentials);
  keep<void(Record&, const scf::Wavefunction&)>(study::add_orbitals);
  keep<Option()>(study::functional_option);
  keep<std::vector<Option>()>(study::nonlocal_options);
  keep<Analysis(const Settings&)>(study::analysis_from);
  keep<void(Record&, const density::Profile&, const std::vector<std::string>&)>(study::add_functionals);
  keep<void(Record&, const density::Profile&, const density::Nucleus&, const Analysis&)>(study::add_nucleus);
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
  keep<Option()>(study::method_option);
  keep<scf::Options(const Settings&)>(study::method_from);
  keep<std::string(const scf::Options&)>(study::method_name);
  keep<Task(const AtomJob&)>(study::atom_task);
  keep<Task(const AtomJob&, const AtomWork&)>(study::atom_task);
}
}  // namespace highz::study

#include <highz/study/imported.hpp>
namespace released::study_imported {
using highz::study::ImportedFile, highz::study::Quadrature;
}
namespace highz::study {
inline void keep_imported() {
  keep<ImportedFile(const std::filesystem::path&, std::optional<double>)>(study::read_imported);
  keep<std::vector<Option>(double)>(study::quadrature_options);
  keep<Record(const import::SlaterTable&, const Analysis&, Quadrature)>(study::imported_record);
  keep<Record(const import::MoldenFile&, const Analysis&, Quadrature)>(study::imported_record);
}
}  // namespace highz::study

#include <highz/study/liu_parr.hpp>
namespace released::study_liu_parr {
using highz::study::liu_parr::Family, highz::study::liu_parr::StandIns;
}
namespace highz::study::liu_parr {
inline void keep_liu_parr() {
  keep<Family(std::vector<std::string>, const std::vector<const Record*>&, Index)>(liu_parr::family);
  keep<double(const Array&)>(liu_parr::mad);
  keep<Record(const Family&)>(liu_parr::family_record);
  keep<Matrix(const Family&, const StandIns&)>(liu_parr::terms);
  keep<Record(const Family&, const StandIns&, const functionals::LiuParr&)>(liu_parr::column_record);
  keep<Record(const Record&, const std::vector<std::string>&)>(liu_parr::statistics_record);
  keep<Record(const Family&, const functionals::ZPolynomials&)>(liu_parr::polynomial_record);
  keep<Record(const Record&, const functionals::LiuParr&, double, const std::vector<StandIns>&)>(
      liu_parr::enhancement_record);
}
}  // namespace highz::study::liu_parr

#include <highz/study/model_task.hpp>
namespace released::study_model_task {
using highz::study::ModelJob, highz::study::Model;
}
namespace highz::study {
inline void keep_model_task() {
  keep<std::vector<std::string>()>(study::model_names);
  keep<scf::Options(const std::string&)>(study::cluster_solver);
  keep<Task(const ModelJob&, const std::vector<std::string>&, bool)>(study::model_task);
  keep<Task(const ModelJob&, const std::string&, const std::string&,
            const std::function<void(const Model&, Record&)>&)>(study::model_task);
}
}  // namespace highz::study

#include <highz/study/nonlocal_fit.hpp>
namespace released::study_nonlocal_fit {
using highz::study::Ingredient, highz::study::IngredientError, highz::study::ScreeningFit;
}
namespace highz::study {
inline void keep_nonlocal_fit() {
  keep<double(const std::vector<IngredientError>&, const functionals::Screening&)>(study::mean_error);
  keep<ScreeningFit(const std::vector<IngredientError>&, const functionals::Screening&, bool)>(study::fit_screening);
}
}  // namespace highz::study

#include <highz/study/pc07.hpp>
namespace released::study_pc07 {
using highz::study::pc07::Benchmark, highz::study::pc07::Errors;
}
namespace highz::study::pc07 {
inline void keep_pc07() {
  keep<void(Record&, const Model&, const std::vector<std::string>&)>(pc07::add_kinetic_scores);
  keep<void(Record&, const density::Profile&, const std::function<Array(const density::Profile&)>&)>(
      pc07::add_switch_spectrum);
  keep<void(Record&, const density::Profile&)>(pc07::add_xc_energies);
  keep<Errors(const Benchmark&, const std::string&)>(pc07::errors);
  keep<std::vector<std::string>()>(pc07::table_functionals);
  keep<Record(const Benchmark&)>(pc07::error_table);
  keep<Record(const Benchmark&)>(pc07::fit);
  keep<Record(const Benchmark&)>(pc07::laplacian_level_table);
  keep<Record(const Benchmark&, const Record*, const std::vector<std::string>&)>(pc07::ranking);
  keep<Record()>(pc07::curves);
}
}  // namespace highz::study::pc07

#include <highz/study/registry.hpp>
namespace highz::study {
inline void keep_registry() {
  keep<Section()>(study::atoms_section);
  keep<Section()>(study::hydrogenic_section);
  keep<Section()>(study::nonlocal_fit_section);
  keep<Section()>(study::extrapolation_section);
  keep<Section()>(study::models_section);
  keep<Section()>(study::pc07_section);
  keep<Section()>(study::evaluate_section);
  keep<Section()>(study::molecules_section);
  keep<Section()>(study::liu_parr_section);
  keep<const std::vector<Section>&()>(study::sections);
}
}  // namespace highz::study

#include <highz/study/series_fit.hpp>
namespace released::study_series_fit {
using highz::study::SeriesFit, highz::study::min_series_length;
}
namespace highz::study {
inline void keep_series_fit() {
  keep<SeriesFit(const Matrix&, const Array&)>(study::fit_series);
  keep<Matrix(const Array&, std::initializer_list<int>)>(study::powers_of_z);
}
}  // namespace highz::study

#include <highz/study/study.hpp>
namespace released::study_study {
using highz::study::Table, highz::study::Study, highz::study::Outcome, highz::study::Assembly,
    highz::study::max_study_bytes, highz::study::max_nesting;
}
namespace highz::study {
inline void keep_study() {
  keep<std::vector<Table>(std::string_view, const std::filesystem::path&, const std::vector<Section>&)>(
      study::parse_tables);
  keep<Study(std::string, std::vector<Table>)>(study::plan);
  keep<Assembly(const Study&, std::vector<Outcome>, const std::vector<Section>&)>(study::assemble);
  keep<std::vector<Dataset>(const Record&)>(study::flatten);
  keep<Record(const Record&)>(study::summary);
  keep<std::string(const Record&)>(study::pack);
  keep<Record(std::string_view)>(study::unpack);
  keep<std::string(const Record&)>(study::fingerprint);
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
