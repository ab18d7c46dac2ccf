namespace Leeway.Aerospace.Rocket.Thermo;

/// <summary>What engineers call the usual ingredients, for searches and suggestions.</summary>
internal static class CommonNames
{
    public static string Of(string name) => name switch
    {
        "O2(L)" => "liquid oxygen, LOX",
        "O2" => "oxygen, GOX",
        "O3(L)" => "liquid ozone",
        "H2(L)" => "liquid hydrogen, LH2",
        "H2" => "hydrogen, GH2",
        "F2(L)" => "liquid fluorine",
        "N2(L)" => "liquid nitrogen, LN2",
        "CH4(L)" => "liquid methane, LCH4",
        "CH4" => "methane",
        "C2H6(L)" => "liquid ethane",
        "C2H4(L)" => "liquid ethylene",
        "C3H8(L)" => "liquid propane",
        "CH3OH(L)" => "methanol",
        "C2H5OH(L)" => "ethanol",
        "RP-1" => "rocket kerosene, RP1",
        "Jet-A(L)" => "aviation kerosene",
        "(CH2)x(cr)" => "polyethylene, HDPE",
        "CH3NO2(L)" => "nitromethane",
        "NH3(L)" => "liquid ammonia",
        "N2H4(L)" => "hydrazine",
        "CH6N2(L)" => "monomethylhydrazine, MMH",
        "C2H8N2(L),UDMH" => "unsymmetrical dimethylhydrazine",
        "N2O4(L)" => "nitrogen tetroxide, NTO",
        "N2O" => "nitrous oxide",
        "HNO3(L)" => "nitric acid",
        "IRFNA" => "inhibited red fuming nitric acid",
        "H2O2(L)" => "hydrogen peroxide, HTP",
        "H2O(L)" => "water",
        "NH4CLO4(I)" => "ammonium perchlorate, AP",
        "NH4NO3(IV)" => "ammonium nitrate, AN",
        "KNO3(a)" => "potassium nitrate",
        "AL(cr)" => "aluminium, aluminum",
        "AL2O3(a)" => "alumina",
        "Mg(cr)" => "magnesium",
        "Li(cr)" => "lithium",
        "Be(a)" => "beryllium",
        "B(b)" => "boron",
        "C(gr)" => "graphite, carbon",
        _ => "",
    };
}
