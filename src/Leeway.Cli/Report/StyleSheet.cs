namespace Leeway.Cli.Report;

/// <summary>
/// How a page and its charts look. Green is acceptable, red breaks a constraint, and what is predicted is dashed.
/// </summary>
internal static class StyleSheet
{
    public const string Text = """
        :root { --ink: #1b2430; --muted: #5a6675; --rule: #dfe4ea; --blue: #2563a8; --green: #1f8a55; --red: #bf3b30;
          --amber: #b96e00; --violet: #7346b5; color-scheme: light; }
        * { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
        body { margin: 0; background: #eef1f4; color: var(--ink); overflow-wrap: anywhere;
          font: 15px/1.5 system-ui, -apple-system, "Segoe UI", Roboto, "Liberation Sans", Arial, sans-serif; }
        main { max-width: 1040px; margin: 24px auto; padding: 36px 44px 44px; background: #fff; border-radius: 8px;
          box-shadow: 0 1px 4px #1b243022; }
        h1 { margin: 0 0 18px; font-size: 28px; line-height: 1.2; }
        h2 { margin: 38px 0 6px; padding-top: 18px; border-top: 1px solid var(--rule); font-size: 20px; }
        h3 { margin: 20px 0 4px; font-size: 15px; }
        h4 { margin: 6px 0 0 38px; font-size: 13px; }
        p { margin: 8px 0; }
        .brand { margin: 0 0 4px; color: var(--muted); font-size: 12px; letter-spacing: .1em; text-transform: uppercase; }
        .lead, .aside { color: var(--muted); font-size: 14px; }
        .verdict { padding: 12px 18px; border-left: 5px solid var(--green); border-radius: 4px; background: #edf7f1; }
        .verdict.doubtful { border-color: var(--amber); background: #fdf5e6; }
        .verdict.wrong { border-color: var(--red); background: #fcefed; }
        .verdict strong { font-size: 18px; }
        .verdict p { margin: 2px 0 0; }
        .summary { margin: 16px 0; font-size: 16px; }
        .facts { display: flex; flex-wrap: wrap; gap: 12px; margin: 16px 0; }
        .facts div { flex: 1 1 150px; padding: 10px 14px; border: 1px solid var(--rule); border-radius: 6px; }
        .facts dt, .facts small { display: block; color: var(--muted); font-size: 12.5px; font-weight: 400; }
        .facts dd { margin: 0; font-size: 22px; font-weight: 600; line-height: 1.3; }
        .notes { margin: 12px 0; padding-left: 20px; color: var(--muted); font-size: 14px; }
        .notes:empty { display: none; }
        nav { display: flex; flex-wrap: wrap; gap: 2px 18px; font-size: 13.5px; }
        a, summary { color: var(--blue); text-decoration: none; cursor: pointer; }
        summary { margin: 10px 0; font-size: 14px; }
        pre { margin: 6px 0; padding: 8px 12px; border-radius: 4px; background: #f4f6f8; font-size: 12.5px;
          white-space: pre-wrap; }
        .scroll { overflow-x: auto; }
        table { width: 100%; margin: 8px 0; border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; }
        th { color: var(--muted); font-size: 12.5px; font-weight: 500; text-align: left; vertical-align: bottom; }
        th, td { padding: 5px 14px 5px 0; border-bottom: 1px solid var(--rule); overflow-wrap: normal; }
        th:last-child, td:last-child { padding-right: 0; }
        td svg { vertical-align: middle; }
        td small { color: var(--muted); font-size: 12.5px; }
        .n { text-align: right; white-space: nowrap; }
        .n + :not(.n) { padding-left: 12px; }
        .name { display: inline-block; max-width: 16em; font-weight: 600; overflow-wrap: break-word; }
        .gauge { white-space: nowrap; }
        .gauge svg { margin-right: 8px; }
        .ranges svg, figure svg[role] { max-width: 100%; height: auto; }
        .values { max-width: 560px; }
        .tree td { padding-block: 0; border: 0; line-height: 1.15; }
        .tree td:first-child { white-space: nowrap; }
        .columns { display: flex; flex-wrap: wrap; gap: 0 48px; }
        .columns > div { flex: 1 1 280px; max-width: 460px; min-width: 0; }
        figure { margin: 10px 0; }
        .charts { display: flex; flex-wrap: wrap; gap: 12px 16px; }
        .map { display: flex; flex-wrap: wrap; gap: 8px 28px; align-items: flex-start; }
        .map figcaption { flex: 1 1 220px; }
        .map h3 { margin-top: 4px; }
        .map .legend { flex-direction: column; }
        .legend { display: flex; flex-wrap: wrap; gap: 4px 18px; margin: 8px 0; padding: 0; color: var(--muted);
          font-size: 13px; }
        .legend li { display: flex; gap: 7px; align-items: baseline; }
        .legend svg { flex: none; }

        path, rect { fill: none; fill-rule: evenodd; stroke-linejoin: round; }
        text { fill: var(--ink); font-size: 11.5px; }
        .tick, .faint { fill: var(--muted); font-size: 11px; }
        .title { font-size: 12px; font-weight: 600; }
        .end { text-anchor: end; }
        .middle { text-anchor: middle; }
        .halo { stroke: #fff; stroke-width: 3.5px; stroke-linejoin: round; paint-order: stroke; }
        .good { fill: var(--green); font-weight: 600; }
        .bad { fill: var(--red); font-weight: 600; }
        .ridge-name { fill: var(--violet); font-weight: 600; }
        .paper { fill: #fff; }
        .grid { stroke: #e9edf1; }
        .mesh { stroke: #1b243014; }
        .frame { stroke: #a9b3bf; }
        .track { fill: #e9edf1; }
        .alone { fill: var(--green); }
        .readjusted { fill: #5b9bd8; }
        .box { fill: #e6a23c; }
        .forecast { fill-opacity: .18; stroke: var(--muted); stroke-dasharray: 3 2; }
        .pale { fill-opacity: .4; }
        .better { fill: var(--green); }
        .worse { fill: var(--red); }
        .neutral { fill: #8795a6; }
        .marker { stroke: var(--ink); stroke-width: 1.5; }
        .curve { stroke: var(--blue); stroke-width: 2; }
        .truth { stroke: #6ea8e0; stroke-width: 3; }
        .thin { stroke-width: 1.3; }
        .predicted { stroke: var(--ink); stroke-width: 1.2; stroke-dasharray: 5 4; }
        .guide { stroke: #8795a6; stroke-width: 1.3; stroke-dasharray: 2 3; }
        .design { fill: var(--ink); stroke: #fff; stroke-width: 1.5; }
        .real { fill: var(--blue); }
        .unmet { fill: #fff; stroke: #8795a6; stroke-width: 1.2; }
        .failed { stroke: var(--red); stroke-width: 1.6; }
        .acceptable { fill: #b5e3c8; }
        .band { fill: #1f8a5526; }
        .wide-band { fill: #5b9bd830; }
        .allowed { stroke: #1f8a5599; stroke-width: 9; }
        .allowance { stroke: var(--green); stroke-width: 1.6; }
        .beyond { fill: #f8fafc; }
        .shade { fill: #2563a80d; }
        .contour { stroke: #7d8fa599; stroke-width: .8; }
        .broken { fill: #bf3b3016; }
        .barred { fill: #f6e3e1; }
        .hatch { stroke: #bf3b30b0; }
        .wall { stroke: var(--red); stroke-width: 1.6; }
        .failing { fill: #c9ced5; stroke: #c9ced5; stroke-width: 5; }
        .box-outline { fill: #e6a23c40; stroke: var(--amber); stroke-width: 1.5; }
        .ridge { stroke: var(--violet); stroke-width: 2.2; }
        .dashed { stroke-dasharray: 6 4; }
        .solid { fill: #cfdff0; stroke: var(--blue); stroke-width: 1.2; }
        .hue-0 { --hue: var(--blue); }
        .hue-1 { --hue: #d9822b; }
        .hue-2 { --hue: #16968f; }
        .hue-3 { --hue: var(--violet); }
        .hue-4 { --hue: #c2508f; }
        .hue-5 { --hue: #7d8a1e; }
        .hue-6 { --hue: #5bb0e8; }
        .hue-7 { --hue: #7a5539; }
        .trade { stroke: var(--hue); stroke-width: 2; }
        .trade-point { fill: var(--hue); }
        .trade-point.open { fill: #fff; stroke: var(--hue); stroke-width: 1.5; }
        .ringed { stroke: var(--hue); }
        .turn { fill: none; stroke: var(--ink); stroke-width: 1.3; }
        .turning { fill: #e6a23c26; }
        .swept td { white-space: nowrap; }
        .swept td:last-child { min-width: 14em; white-space: normal; }

        @media (max-width: 760px) {
          main { margin: 0; padding: 20px 16px; border-radius: 0; }
          .ranges { min-width: 700px; }
        }
        @page { margin: 14mm; }
        @media print {
          body { background: none; zoom: .72; }
          main { max-width: none; margin: 0; padding: 0; box-shadow: none; }
          nav { display: none; }
          .scroll { overflow: visible; }
          h2, h3, .lead, .legend { break-after: avoid; }
          tr, .map, .titled, svg, pre, .verdict, .facts { break-inside: avoid; }
        }
        """;
}
