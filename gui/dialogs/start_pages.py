"""The pages of the guided start. Each gives some fields of Answers."""

from contextlib import suppress
from datetime import date
from itertools import zip_longest
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from gui import asking, look
from gui.dialogs.map_fields import MapFields
from gui.dialogs.question_page import QuestionPage
from gui.dialogs.series_field import SeriesField
from gui.fields import ZONES, FieldError, NumberField, Rows, Ticks, choices, editable_combo
from solver.catalogue.countries import shipped
from solver.catalogue.districts import Area
from solver.catalogue.entries import SYSTEMS, TYPOLOGIES, entries, entry_named
from solver.catalogue.terms import price_years
from solver.catalogue.uptake import PACE, SHARE
from solver.start import previews
from solver.start.answers import Answers, OldPlant, Stock
from solver.start.first_year import design_temperature
from solver.start.plants import makes_heat, suggested_options
from solver.start.prices import WOOD, country_price
from solver.text.currencies import ROUGHLY_PER_EURO, currency_code
from solver.text.formats import exact, rounded

_OWN_SET = "a set of my own…"


def _names(*sheets: str) -> dict[str, str]:
    return {entry.key: entry.name for entry in entries() if entry.sheet in sheets}


class TownPage(QuestionPage):
    """The town's name, country, currency and years."""

    title, about = "The town", "Everything here can be changed later in the workbook."
    preview = staticmethod(previews.town_preview)

    def build(self) -> None:
        self.add("town", "&Town", look.named(QLineEdit(), "Town", maximumWidth=280))
        sets = {code: each.name for code, each in shipped().items()} | {"": _OWN_SET}
        self.add("country", "Co&untry", country := choices("Country", sets), "for prices to 2050, and local costs")
        self.number(
            "neutral_year", "Climate neutral i&n", "No fossil fuel is burnt from this year on. May be blank", 2045
        )
        self.add("legal_targets", "", law := QCheckBox("Hold the network to the &law's renewable shares"))
        law.setChecked(True)
        self.add("currency", "&Currency", currency := editable_combo("Currency", list(ROUGHLY_PER_EURO)))
        currency.setMaximumWidth(130)
        self.number("exchange_rate", "E&xchange rate", "for one euro, since the typical costs are in euros")
        self.number("start_year", "&First year", "of the plan", date.today().year + 1)
        self.number("years", "&Years", "over which costs are added up")
        self.number("discount_rate", "&Discount rate", "%, without inflation")
        self.number("stage_years", "Years bet&ween stages", "Blank takes 2030, 2035 and so on")
        self.number(
            "inflation", "&Inflation", "% a year in euro prices, up to today. Blank takes the set's price index"
        )
        self.add("indexed", "", indexed := QCheckBox("I have a &price index of my own"))
        for year in price_years():
            self.number(f"index {year}", f"Index for {year}", f"today's prices ÷ those of {year}, above 1 if they rose")
        country.currentIndexChanged.connect(self._follow)
        country.activated.connect(self._choose_set)
        currency.currentTextChanged.connect(self._follow)
        indexed.toggled.connect(self._follow)
        self._follow()

    def _choose_set(self) -> None:
        country = self.fields["country"]
        if country.currentData():
            return
        path: Path | None = asking.file_to_open(self, "A country set", "Country set (*.toml)", "country sets")
        if path:
            country.insertItem(0, path.name, str(path))
        country.setCurrentIndex(0)

    def _follow(self) -> None:
        chosen = shipped().get(self.fields["country"].currentData())
        self.reveal("legal_targets", chosen is None or chosen.targets is not None)
        self.reveal("exchange_rate", currency_code(self.fields["currency"].currentText()) != "EUR")
        self.reveal("inflation", not self.fields["indexed"].isChecked())
        for year in price_years():
            self.reveal(f"index {year}", self.fields["indexed"].isChecked())

    def answers(self) -> dict[str, Any]:
        indices = zip(price_years(), self.read(*(f"index {year}" for year in price_years())).values(), strict=True)
        law = self.fields["legal_targets"]
        return {
            "town": self.fields["town"].text(),
            "country": self.fields["country"].currentData(),
            "legal_targets": self.form.isRowVisible(law) and law.isChecked(),
            "currency": self.fields["currency"].currentText().strip(),
            "price_index": {year: index for year, index in indices if index is not None},
            **self.read("exchange_rate", "inflation", "discount_rate"),
            **{each: self.fields[each].whole() for each in ("neutral_year", "start_year", "years", "stage_years")},
        }


class HeatPage(QuestionPage):
    """Today's network, and the weather."""

    title, about = "The network and the weather", "A figure in grey is what we assume if you leave the field blank."
    preview = staticmethod(previews.heat_preview)

    def build(self) -> None:
        self.number("heat_sold_gwh", "&Heat sold", "GWh a year. 0 if there is no network yet")
        self.number("winter_supply", "&Winter supply", "°C on the coldest days. It decides the COP of large heat pumps")
        self.number("summer_supply", "S&ummer supply", "°C")
        self.number("return_temperature", "&Return", "°C. Boilers do better with a cool one")
        self.number("network_losses", "Network &losses", "% of the heat sent out")
        self.number("design_temperature", "&Design temperature", "°C, the cold spell that plant is sized for")
        for answer in ("heat_sold_gwh", "winter_supply", "summer_supply"):
            self.fields[answer].textChanged.connect(self._assume)
        self._assume()
        self.say("Outdoor temperature (°C)")
        self.say(
            "Twelve monthly means can be pasted into January. A file may be of any year, or a typical one.", "note"
        )
        self.add("weather", "", weather := SeriesField("Outdoor temperature"))
        self.number("spread", "S&pread", "K: how far the hours lie from their month's mean, for cold and mild days")
        self.add(
            "hourly", "", QCheckBox("Plan hour by h&our: slower, but it sees what tanks and spot prices are worth")
        )
        self.add(
            "time_zone", "Town's time &zone", zone := editable_combo("Town's time zone", ZONES, "that of the files")
        )
        zone.setMaximumWidth(280)
        weather.way.currentIndexChanged.connect(self._follow)
        self._follow()

    def enter(self, earlier: Answers) -> None:
        """Show the country's weather as what blank fields stand for."""
        self.if_blank("design_temperature", design_temperature(earlier))
        for field, mean in zip_longest(self.fields["weather"].months, earlier.country_set.weather[:12]):
            field.setPlaceholderText("" if mean is None else exact(mean))

    def _assume(self) -> None:
        """Show the network temperatures that blank fields stand for."""
        with suppress(FieldError):
            given = {
                answer: self.fields[answer].value() for answer in ("heat_sold_gwh", "winter_supply", "summer_supply")
            }
            network = Answers(**given).temperatures()
            self.if_blank("winter_supply", network.winter)
            self.if_blank("summer_supply", network.summer)
            self.if_blank("return_temperature", network.back)

    def _follow(self) -> None:
        filed = self.fields["weather"].way.currentData() == "file"
        self.reveal("spread", not filed)
        for answer in ("hourly", "time_zone"):
            self.reveal(answer, filed)

    def answers(self) -> dict[str, Any]:
        filed = self.form.isRowVisible(self.lines["hourly"])
        network = self.read("heat_sold_gwh", "network_losses", "winter_supply", "summer_supply", "return_temperature")
        return (
            network
            | self.read("design_temperature", "weather", "spread")
            | {
                "hourly": filed and self.fields["hourly"].isChecked(),
                "time_zone": self.fields["time_zone"].currentText() if filed else "",
            }
        )


class DistrictsPage(QuestionPage):
    """Districts, typed as rows or made from a map."""

    title = "Districts"
    about = "Areas that are not on the network. The plan weighs their heating against district heat and heat pumps."
    preview = staticmethod(previews.districts_preview)

    def build(self) -> None:
        def area() -> list[QWidget]:
            systems = {key: words for key, words in SYSTEMS.items() if key != "district-heat"}
            return [
                look.named(QLineEdit(), "District", minimumWidth=80),
                *(NumberField(name, width=56) for name in ("Heat use", "Number of buildings")),
                NumberField("District built about", width=46),
                NumberField("Mains", width=54),
                choices("Heated by", systems, 9),
                NumberField("Share", hint="100", width=40),
                choices("The rest by", {"oil-boiler": ""} | systems, 9),
                NumberField("Land area", width=44),
                NumberField("Plot ratio", width=44),
                NumberField("District's floor area", width=60),
            ]

        headers = (
            "Name", "Heat use\n(GWh/yr)", "Number of\nbuildings", "Built\nabout", "Mains\n(m)", "Heated by",
            "Share\n(%)", "The rest by", "Land\n(ha)", "Plot\nratio", "Floor area\n(m²)",
        )  # fmt: skip
        self.add("districts", "", Rows("Add a &district", headers, area))
        self._typed = look.label(
            "Mains is the length of trench along the streets. Without it, give the land area, and the plot ratio or "
            "the floor area if you know them. The year built sets the heat pumps' COP and the retrofits.",
            "note",
        )
        self.form.addRow(self._typed)
        self.mapped, self.map = QCheckBox("From a &map of buildings and streets"), MapFields()
        self.form.insertRow(0, self.mapped)
        self.add("map", "", self.map)
        self.reveal("map", False)
        self.mapped.toggled.connect(self._follow)
        self.number("connect_share", "Will &connect", "% of a district, at most")
        self.number("pace", "&Pace", "% of a district that can change to one kind of heating in a year")
        self.if_blank("connect_share", SHARE)
        self.if_blank("pace", PACE)

    def _follow(self, mapped: bool) -> None:
        self.reveal("map", mapped)
        self.reveal("districts", not mapped)
        self.form.setRowVisible(self._typed, not mapped)

    @staticmethod
    def _area(row: list[Any]) -> Area:
        name, use, count, built, mains, first, share, rest, land, ratio, floor = row
        today = {first.currentData(): 100.0 if share.value() is None else share.value()}
        if (left := 100 - today[first.currentData()]) > 0:
            today[rest.currentData()] = today.get(rest.currentData(), 0) + left
        return Area(
            name=name.text(),
            heat_use_gwh=use.value(),
            buildings=count.whole(),
            today=today,
            mains_m=mains.value(),
            land_ha=land.value(),
            plot_ratio=ratio.value(),
            built=built.whole(),
            floor_area=floor.value(),
        )

    def answers(self) -> dict[str, Any]:
        if self.mapped.isChecked():
            from_map = {"map": self.map.options(), "heating_today": self.map.text("today")}
            return self.read("connect_share", "pace") | from_map
        areas = tuple(map(self._area, self.fields["districts"].filled()))
        return self.read("connect_share", "pace") | {"districts": areas}


class PlantPage(QuestionPage):
    """Today's plant, and the options that the plan may build."""

    title, about = (
        "Plant",
        "What makes the heat today, reserve boilers too, and what the plan may build. Tick local sources.",
    )
    preview = staticmethod(previews.plant_preview)

    def build(self) -> None:
        kinds = {"gas-boiler": ""} | {entry.key: entry.name for entry in entries() if makes_heat(entry)}

        def plant() -> list[QWidget]:
            return [
                choices("Kind of plant", kinds, 28),
                NumberField("Heat output"),
                NumberField("Efficiency", hint="as new"),
                NumberField("Last year", hint="none"),
            ]

        headers = ("Today's plant", "Heat output (MW)", "Efficiency or COP", "Last year")
        self.add("plants", "", plants := Rows("&Add a plant", headers, plant))
        plants.setFocusProxy(plants.add()[0])
        self.say("Options to weigh")
        self.add("options", "", options := Ticks("Options to weigh", _names("Plants", "Storage")))
        options.setFixedHeight(14 * options.sizeHintForRow(0) + 8)
        self._local = {entry.key: entry.name for entry in entries() if entry.local}
        for key, name in self._local.items():
            self.number(key, name, "MW at most, by what the town has. Blank takes an invented placeholder")
        self.number("wood_gwh", "&Wood", "GWh of fuel that can be had in a year. Blank takes an invented placeholder")
        self.add("sunshine", "&Sunshine\n(kWh/m² a month)", SeriesField("Sunshine"))
        self.number("latitude", "&Latitude", "degrees north")
        self.number("longitude", "L&ongitude", "degrees east")
        options.changed.connect(self._follow)
        plants.changed.connect(self._follow)
        self._suggested: list[str] = []
        self._follow()

    def enter(self, earlier: Answers) -> None:
        """Tick the options that suit the network's size, unless the planner has changed the ticks."""
        if set(self.fields["options"].ticked()) == set(self._suggested):
            self._suggested = suggested_options(earlier.network_gwh, hourly=earlier.hourly)
            self.fields["options"].tick(self._suggested)

    def _follow(self) -> None:
        keys = [*self.fields["options"].ticked(), *(row[0].currentData() for row in self.fields["plants"].rows)]
        for answer in ("sunshine", "latitude", "longitude"):
            self.reveal(answer, any(entry_named(key).profile for key in keys))
        for key in self._local:
            self.reveal(key, key in self.fields["options"].ticked())
        self.reveal("wood_gwh", any(entry_named(key).fuel in WOOD for key in keys))

    def answers(self) -> dict[str, Any]:
        plants = tuple(
            OldPlant(kind=kind.currentData(), heat_mw=heat.value(), efficiency=share.value(), last_year=last.whole())
            for kind, heat, share, last in self.fields["plants"].filled()
        )
        options = tuple(self.fields["options"].ticked())
        most = {key: mw for key, mw in self.read(*self._local).items() if mw is not None}
        return self.read("wood_gwh", "sunshine", "latitude", "longitude") | {
            "plants": plants,
            "options": options,
            "local_mw": most,
        }


class BuildingsPage(QuestionPage):
    """The retrofits to weigh, and the buildings on today's network."""

    title, about = "Retrofits", "This page may be left as it is."
    preview = staticmethod(previews.buildings_preview)

    def build(self) -> None:
        def stock() -> list[QWidget]:
            kind = choices("Kind of buildings", {"flats": "blocks of flats", "houses": "houses"})
            return [kind, NumberField("Built about"), NumberField("Floor area")]

        self.add("retrofits", "&Retrofits to weigh", retrofits := Ticks("Retrofits to weigh", _names("Retrofits")))
        retrofits.setFixedHeight(2 * retrofits.sizeHintForRow(0) + 10)
        retrofits.tick(Answers.retrofits)
        like = choices("Most like", {code: f"{people} ones" for code, people in TYPOLOGIES.items()})
        self.add("typology", "Buildings are most &like", like)
        like.setMaximumWidth(180)
        self.say("Buildings on today's network")
        self.add("buildings", "", Rows("&Add buildings", ("Kind", "Built about (year)", "Floor area (m²)"), stock))
        self._typology = ""

    def enter(self, earlier: Answers) -> None:
        """Choose the country's typical buildings, if the country has changed."""
        if self._typology != earlier.country_set.typology:
            self._typology = earlier.country_set.typology
            self.fields["typology"].setCurrentIndex(max(self.fields["typology"].findData(self._typology), 0))

    def answers(self) -> dict[str, Any]:
        return {
            "buildings": tuple(
                Stock(kind=kind.currentData(), built=built.whole(), floor_area=area.value())
                for kind, built, area in self.fields["buildings"].filled()
            ),
            "typology": self.fields["typology"].currentData(),
            "retrofits": tuple(self.fields["retrofits"].ticked()),
        }


class PricePage(QuestionPage):
    """The prices of electricity, CO2 and the fuels in use."""

    title = "Prices"
    about = "In the first year, without VAT. A figure in grey is the country set's, and yours would move as that does."
    preview = staticmethod(previews.price_preview)
    _FIGURES = ("grid_fee", "household_grid_fee", "grid_co2", "last_grid_co2", "co2_price", "last_co2_price")

    def build(self) -> None:
        self.form.addRow(heading := look.label("", "heading"))
        self.heading, self.fuels = heading, _names("Fuels")
        self.add("electricity_price", "", SeriesField("Electricity price", single=True))
        self.number("grid_fee", "&Grid fee", "¤/MWh: fees and taxes on the electricity that the utility buys")
        self.number("household_grid_fee", "&Household grid fee", "¤/MWh: the same for buildings' heat pumps")
        self.number("grid_co2", "Grid C&O2", "kg/MWh of electricity bought")
        self.number("last_grid_co2", "Last grid CO2", "in the climate-neutral year, or else the plan's last")
        self.number(
            "co2_price", "&CO2 price", "¤/t, on top of the prices of fuel. That of electricity holds it already"
        )
        self.number("last_co2_price", "Last CO2 price", "in the climate-neutral year, or else the plan's last")
        for key, name in self.fuels.items():
            self.number(key, name, "¤/MWh of fuel")
        self._hints = {answer: hint.text() for answer, hint in self.hints.items()}

    def enter(self, earlier: Answers) -> None:
        """Show the currency, the country set's prices, and only the fields that this study needs."""
        terms = earlier.terms()
        self.heading.setText(f"Wholesale electricity price ({earlier.currency}/MWh)")
        for answer, hint in self.hints.items():
            hint.setText(self._hints[answer].replace("¤", earlier.currency))
        for answer in ("electricity_price", *self._FIGURES, *self.fuels):
            usual, field = country_price(answer, terms, terms.start_year), self.fields[answer]
            blank = "invented" if answer in (*self.fuels, "household_grid_fee") else ""
            getattr(field, "one", field).setPlaceholderText(blank if usual is None else rounded(usual))
        asked = [fuel.key for fuel in previews.fuels_asked(earlier)]
        for key in self.fuels:
            self.reveal(key, key in asked)
        self.reveal("household_grid_fee", bool(earlier.districts or earlier.map))
        for answer in ("grid_co2", "co2_price"):
            self.reveal(f"last_{answer}", answer not in terms.country.prices)

    def answers(self) -> dict[str, Any]:
        prices = {key: price for key, price in self.read(*self.fuels).items() if price is not None}
        return self.read("electricity_price", *self._FIGURES) | {"fuel_prices": prices}


class LastPage(QuestionPage):
    """What to refine first, before the study is saved."""

    title, about = "Ready", "This list is also on the workbook's first sheet."
    preview = staticmethod(previews.last_preview)


PAGES = (TownPage, HeatPage, DistrictsPage, PlantPage, BuildingsPage, PricePage, LastPage)
