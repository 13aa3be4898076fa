# The report's Japanese, by English sentence. Translated by a language model.
"numbers at age":
  "年齢別資源尾数"
"F at age":
  "年齢別漁獲係数"
"M at age":
  "年齢別自然死亡係数"
"weight at age":
  "年齢別体重"
"maturity at age":
  "年齢別成熟率"
"catch at age":
  "年齢別漁獲尾数"
"catch weight at age":
  "年齢別漁獲物体重"
"F before spawning":
  "産卵前の漁獲死亡の割合"
"M before spawning":
  "産卵前の自然死亡の割合"
"No curve could be fitted. {reason}":
  "再生産曲線を当てはめられなかった。{reason}"
"The oldest age changes in {years}. The future follows the last year, which ends at age {age}.":
  "最高齢が{years}年に変わっている。将来は最終年（最高齢{age}歳）に合わせた。"
"The table of {table} starts at age {age}; younger fish are given 0.":
  "{table}の表は{age}歳から始まる。それより若い年齢は0とした。"
"The plus group's {table} is taken by `{method}`.":
  "プラスグループの{table}は`{method}`で求めた。"
"The catch below age {age} is left out: it has no numbers.":
  "{age}歳未満の漁獲は、資源尾数がないため除いた。"
"The catch is summed over ages {age} and older.":
  "漁獲尾数は{age}歳以上を合計した。"
"{years} is left out: it has no {table}.":
  "{years}年は{table}がないため除いた。"
"Age {ages} is fished but has no weight, so it adds nothing to the catch.":
  "{ages}歳は漁獲されているが体重がないため、漁獲量に算入されない。"
"The catch at age is about {factor} times what numbers and F give: a likely unit slip. The catch was divided by that; check that the numbers are in the unit meant.":
  "漁獲尾数が、資源尾数とFから求めた値の約{factor}倍であり、単位の誤りが疑われる。漁獲尾数はこの倍率で割った。資源尾数の単位を確認すること。"
"The catch equation is `{name}`, as stated.":
  "漁獲方程式は指定どおり`{name}`とした。"
"Missing catches in {years} come from the catch equation.":
  "{years}年の欠けている漁獲尾数は漁獲方程式で補った。"
"{source} was read as {table}.":
  "{source}を{table}として読み込んだ。"
"The plus group is as the stock file or the input states it, although the numbers at age suggest otherwise.":
  "プラスグループの有無は設定または入力の記載に従ったが、年齢別資源尾数とは整合しない。"
"Stock weights stand in for missing catch weights in {years}.":
  "{years}年の欠けている漁獲物体重には資源の体重を用いた。"
"The file's own SSB was not checked: {error}":
  "ファイル記載の親魚量とは照合していない：{error}"
"Cohorts do not follow N, F and M exactly (median difference {median}, largest {worst}). That is expected of a state-space model.":
  "各年級群はN・F・Mに厳密には従わない（差の中央値{median}、最大{worst}）。状態空間モデルでは通常のことである。"
"The catch differs from the catch equation by {median} (median). A statistical model fits the catch only roughly; for a VPA, check the tables.":
  "漁獲尾数は漁獲方程式と{median}（中央値）異なる。統計モデルでは近似的にしか一致しないが、VPAであれば表を確認すること。"
"SSB differs from the file's own by over 2% in {years} (largest {worst}; median of all years {median}). Check the weights, maturity, and F and M before spawning.":
  "親魚量が{years}年にファイル記載の値と2%を超えて異なる（最大{worst}、全期間の中央値{median}）。体重、成熟率、産卵前のFとMを確認すること。"
"Cohorts follow N, F and M (median difference {median}, largest {worst}).":
  "各年級群はN・F・Mに従っている（差の中央値{median}、最大{worst}）。"
"The catch agrees with the catch equation (median difference {median}).":
  "漁獲尾数は漁獲方程式と一致する（差の中央値{median}）。"
"The file's own SSB is about {factor} times that computed from numbers and weights: a likely unit slip. Check `units`.":
  "ファイル記載の親魚量が、尾数と体重から求めた値の約{factor}倍であり、単位の誤りが疑われる。`units`を確認すること。"
"SSB agrees with the file's own (largest difference {worst}).":
  "親魚量はファイル記載の値と一致する（最大の差{worst}）。"
"Catch weights are about {factor} times the stock weights: a likely unit slip, which would scale every catch. Put both in one unit.":
  "漁獲物体重が資源の体重の約{factor}倍であり、単位の誤りが疑われる。すべての漁獲量に影響するため、単位をそろえること。"
"The table of {table} jumps more than 200-fold in {years}: a likely unit slip.":
  "{table}が{years}年に200倍を超えて変化しており、単位の誤りが疑われる。"
"In the units given, the heaviest age weighs {kg} kg: a likely unit slip. Check `units.weight`.":
  "指定の単位では最も重い年齢の体重が{kg} kgとなり、単位の誤りが疑われる。`units.weight`を確認すること。"
"The catch does not tell the equations apart (Pope {pope}, Baranov {baranov}), as is usual for statistical models. Baranov's is assumed; `assessment.catch_equation` changes that.":
  "漁獲尾数からは漁獲方程式を判別できない（Pope {pope}、Baranov {baranov}）。統計モデルでは通常のことであり、Baranovの式を仮定した。`assessment.catch_equation`で変更できる。"
"No plus group was detected: the oldest age differs from its expected numbers by {none} without one, and by {plus} with one (medians).":
  "プラスグループはないと判定した。最高齢の尾数と期待値との差（中央値）は、なしの場合{none}、ありの場合{plus}である。"
"There is no catch at age to tell the catch equation by, so Baranov's is assumed. Set `assessment.catch_equation` if the assessment used Pope's.":
  "年齢別漁獲尾数がなく漁獲方程式を判別できないため、Baranovの式を仮定した。資源評価がPopeの式による場合は`assessment.catch_equation`を指定すること。"
"Pope's catch equation was detected: the catch differs from it by {pope}, and from Baranov's by {baranov} (medians).":
  "Popeの漁獲方程式と判定した。漁獲尾数との差（中央値）は、Popeの式で{pope}、Baranovの式で{baranov}である。"
"Baranov's catch equation was detected: the catch differs from it by {baranov}, and from Pope's by {pope} (medians).":
  "Baranovの漁獲方程式と判定した。漁獲尾数との差（中央値）は、Baranovの式で{baranov}、Popeの式で{pope}である。"
"The oldest age is assumed to be a plus group; the numbers cannot tell.":
  "尾数からは判別できないため、最高齢をプラスグループと仮定した。"
"A plus group was detected: the oldest age differs from its expected numbers by {plus} with one, and by {none} without (medians).":
  "プラスグループがあると判定した。最高齢の尾数と期待値との差（中央値）は、ありの場合{plus}、なしの場合{none}である。"
"{source} has more rows than its years {years}; the last ones were ignored.":
  "{source}には{years}年の年数より多くの行があり、末尾の行は用いていない。"
"The parameters are from: {source}":
  "パラメータの出典：{source}"
"The starting numbers for {year} are not published. They were recovered from the source's projection tables.":
  "{year}年の初期資源尾数は公表されておらず、出典の将来予測の表から復元した値である。"
"Recruits are paired with the SSB of the same row. If they are listed by the year in which they recruit at an older age, set `assessment.recruitment_age`.":
  "加入量は同じ行の親魚量と対応させた。1歳以上で加入した年の行に記載されている場合は`assessment.recruitment_age`を指定すること。"
"Recruits are paired with the SSB of {age} years before.":
  "加入量は{age}年前の親魚量と対応させた。"
"SSB or recruits are missing for {years}; fits skip them.":
  "{years}年は親魚量または加入量が欠けており、当てはめには用いない。"
"The scenario `assessment` is the model's own {curve} curve: R0 {r0}, steepness parameter {steepness} and σR {sigma}.":
  "シナリオ`assessment`は資源評価モデル自身の{curve}型曲線である（R0 {r0}、スティープネスのパラメータ{steepness}、σR {sigma}）。"
"Seasons: {seasons}; morphs: {morphs}; areas: {areas}; fleets: {fleets}. They were pooled to yearly rates by sex and fleet, with F from catch and numbers by Baranov's equation.":
  "季節数{seasons}、モルフ数{morphs}、海域数{areas}、漁業数{fleets}。性別・漁業別の年率にまとめ、Fは漁獲尾数と資源尾数からBaranovの式で求めた。"
"The model has one sex, of which {share} counts as female.":
  "単一の性のモデルであり、その{share}を雌として扱う。"
"The model's years are not calendar years; they are probably quarters. Every year, age, rate and catch here is per model step, including MSY and the ABC.":
  "モデルの「年」は暦年ではなく、四半期と思われる。MSYとABCを含め、本報告の年・年齢・係数・漁獲量はすべてモデルの1期あたりの値である。"
"SSB is the model's spawning output, such as eggs, and not a weight.":
  "親魚量はモデルの産卵量（卵数など）であり、重量ではない。"
"spawning output":
  "産卵量"
"The history has fewer than ten years of SSB.":
  "親魚量の履歴が10年に満たない。"
"Yield keeps rising with F over the whole range searched.":
  "探索した範囲全体で、Fとともに漁獲量が増え続ける。"
"No F in the range searched brings the stock this low.":
  "探索した範囲のFでは、資源はこの水準まで減少しない。"
"Even the unfished stock does not reach this level.":
  "漁獲がなくても資源はこの水準に達しない。"
"The input has no series of SSB and recruits.":
  "入力に親魚量と加入量の時系列がない。"
"Current F is zero, so there is no selectivity to scale.":
  "現状のFが0であり、基準とする選択率がない。"
"The curve is a straight line, so the unfished stock grows without limit.":
  "曲線が直線であるため、漁獲がなければ資源は際限なく増加する。"
"The stock cannot replace itself even without fishing.":
  "漁獲がなくても資源を維持できない。"
"The risk is above this level even without fishing.":
  "漁獲がなくてもリスクがこの水準を上回る。"
"Age {age}":
  "{age}歳"
"F / target F":
  "F / 目標F"
"Exploitation rate / its target":
  "漁獲割合 / 目標値"
"The MSE when {scenario} is true, at β = {beta}: means and 90% bands.":
  "{scenario}が真の場合のMSE（β = {beta}）。平均値と90%区間。"
"Catch against safety in {year}, for each truth / assumed pair. Each point is a β; the ringed one is {beta}.":
  "真／仮定の組合せごとの漁獲量と{year}年の安全性。各点はβに対応し、丸で囲んだ点は{beta}である。"
"SSB / target SSB":
  "親魚量 / 目標値"
"Rule, β = {beta}":
  "管理規則（β = {beta}）"
"Current F":
  "現状のF"
"Year":
  "年"
"P(SSB > true target) (%)":
  "真の目標を上回る確率（%）"
"P(SSB > true limit) (%)":
  "真の限界を上回る確率（%）"
"Mean catch ({unit})":
  "平均漁獲量（{unit}）"
"Long-term mean catch by age against long-term mean SSB.":
  "平衡状態の平均親魚量に対する年齢別の平均漁獲量。"
"Kobe plots. F is compared through the SPR that it leaves. The open circle is the latest year.":
  "神戸プロット。Fは%SPRに換算して比較した。白丸は最新年。"
"The harvest control rule as F, and as the catch from a stock of equilibrium age composition.":
  "漁獲管理規則。左はF、右は平衡状態の年齢組成での漁獲量。"
"Projected means, 90% bands and three example paths. Green dashes mark the targets.":
  "将来予測の平均値、90%区間、3通りの予測例。緑の破線は目標値。"
"Target":
  "目標管理基準値"
"Limit":
  "限界管理基準値"
"Ban":
  "禁漁水準"
"Assessed years":
  "資源評価の期間"
"Assumed: {scenario}":
  "仮定：{scenario}"
"Goal":
  "達成目標"
"residual":
  "残差"
"parametric":
  "パラメトリック"
"pairs":
  "データ対"
"Residual (sd)":
  "標準化残差"
"Normal quantile (sd)":
  "正規分布の分位点"
"Lag (years)":
  "ラグ（年）"
"Autocorrelation":
  "自己相関係数"
"Ljung-Box p-value":
  "Ljung-Box検定のp値"
"{scenario}: the curve, and the band that should hold 90% of recruitments.":
  "{scenario}：再生産曲線と、加入量の90%が含まれる範囲。"
"The lowest AICc with a shift in each year. Lower is better.":
  "各年をシフト年としたときの最小のAICc。小さいほど良い。"
"Year of shift {order}":
  "第{order}シフトの年"
"Change in ρ":
  "ρの変化"
"Change in {name} (%)":
  "{name}の変化（%）"
"Year left out":
  "除いた年"
"{name} / estimate":
  "{name} / 推定値"
"How the estimates change without each year.":
  "各年を除いたときの推定値の変化。"
"Bootstrap medians with 80% (thick) and 95% (thin) intervals.":
  "ブートストラップの中央値と80%区間（太線）、95%区間（細線）。"
"Regime {regime}":
  "レジーム{regime}"
"Best without regimes":
  "レジームなしの最良モデル"
"Regime":
  "レジーム"
" (future)":
  "（将来）"
"F at age in recent years, and the current F that all multiples refer to.":
  "近年の年齢別Fと、すべての倍率の基準となる現状のF。"
"Yield (YPR) and spawning biomass (SPR) per recruit.":
  "加入量あたり漁獲量（YPR）と加入量あたり親魚量（SPR）。"
"The assessment's history.":
  "資源評価結果の推移。"
"Replacement lines: 90%, 50% and 10% of the years lie above Flow, Fmed and Fhigh.":
  "置換線。Flow、Fmed、Fhighの線より上に、それぞれ90%、50%、10%の年がある。"
"Age (years)":
  "年齢（歳）"
"F (per year)":
  "F（年あたり）"
"YPR (% of the highest shown)":
  "YPR（図中の最大値に対する%）"
"SPR (% of unfished)":
  "%SPR"
"F / current F":
  "F / 現状のF"
"Females only":
  "雌のみ"
"Catch control":
  "漁獲量による管理"
"F control":
  "Fによる管理"
"random deviations":
  "ランダムな偏差"
"the stock's own deviations":
  "この資源の実際の偏差"
"Steepness":
  "スティープネス"
"Log-likelihood below the best":
  "最大対数尤度との差"
"Yield and SPR per recruit, and equilibrium yield, with each period's selectivity.":
  "各期間の選択率によるYPR、SPR、平衡漁獲量。"
"SSB as assessed, as it would have been without fishing and at Fmsy, and the part lost to each fleet.":
  "評価された親魚量、漁獲がなかった場合とFmsyで漁獲した場合の親魚量、および各漁業による減少分。"
"F / the period's F":
  "F / その期間のF"
"Other fleets":
  "その他の漁業"
"Dynamic B0":
  "動的B0"
"Dynamic SBmsy":
  "動的SBmsy"
"True steepness":
  "真のスティープネス"
"Estimated steepness":
  "推定されたスティープネス"
"Without noise":
  "加入変動なし"
"90% interval":
  "90%区間"
"Criterion":
  "判定基準"
"Lost to fishing":
  "漁獲による減少分"
"Simulated data: not a real stock":
  "シミュレーションデータ（実在の資源ではない）"
"Stock":
  "資源"
"Scenario":
  "シナリオ"
"Above target (%)":
  "目標を上回る確率（%）"
"Above limit (%)":
  "限界を上回る確率（%）"
"All stocks":
  "資源の一覧"
"t":
  "トン"
"thousand t":
  "千トン"
"million t":
  "百万トン"
"input units":
  "入力単位"
"thousand input units":
  "千入力単位"
"million input units":
  "百万入力単位"
"fish":
  "尾"
"thousand fish":
  "千尾"
"million fish":
  "百万尾"
"billion fish":
  "十億尾"
"trillion fish":
  "兆尾"
"Exploitation rate (%)":
  "漁獲割合（%）"
"SSB":
  "親魚量"
"Catch":
  "漁獲量"
"Biomass":
  "資源量"
"Recruits":
  "加入量"
"female":
  "雌"
"male":
  "雄"
"The assessment":
  "資源評価"
"What was read, detected and checked":
  "読み込み・判定・点検の結果"
"Biology and current F":
  "生物パラメータと現状のF"
"The values held constant in reference points and projections.":
  "管理基準値の計算と将来予測で一定とした値。"
"Source.":
  "出典"
"M (per year)":
  "M（年あたり）"
"Maturity (%)":
  "成熟率（%）"
"Current F (per year)":
  "現状のF（年あたり）"
"Sex":
  "性"
"Weight":
  "体重"
"Catch weight":
  "漁獲物体重"
"the residuals are autocorrelated.":
  "残差に自己相関がある。"
"no sign of autocorrelation.":
  "自己相関は検出されない。"
"the residuals are not normal.":
  "残差は正規分布に従わない。"
"no sign that the residuals are not normal.":
  "正規性からの逸脱は検出されない。"
"Diagnostics":
  "モデル診断"
"{model}: {count} bootstraps of each kind. Bias is the mean less the estimate; draws on a bound or at a limit can make it very large.":
  "{model}：各方法{count}回のブートストラップ。バイアスは平均値と推定値の差であり、境界や極限に達した標本があると非常に大きくなる。"
"Parameter":
  "パラメータ"
"Method":
  "方法"
"Estimate":
  "推定値"
"Median":
  "中央値"
"Bias":
  "バイアス"
"95% interval":
  "95%区間"
"On a bound (%)":
  "境界上の割合（%）"
"Probability of SSB above the target (%).":
  "親魚量が目標管理基準値を上回る確率（%）。"
"Probability of SSB above the limit (%).":
  "親魚量が限界管理基準値を上回る確率（%）。"
"Probability of SSB above the ban level (%).":
  "親魚量が禁漁水準を上回る確率（%）。"
"Monte Carlo errors are at most {error}.":
  "モンテカルロ誤差は最大{error}。"
"Scenario {scenario}":
  "シナリオ {scenario}"
"Mean SSB ({unit}).":
  "平均親魚量（{unit}）。"
"Mean catch ({unit}).":
  "平均漁獲量（{unit}）。"
"Projections":
  "将来予測"
"tie":
  "解が一意でない"
"A range of parameter values fits equally well; the middle of that range is used.":
  "同じ当てはまりを与えるパラメータに幅があるため、その中央の値を用いた。"
"break at lowest SSB":
  "折れ点が最小親魚量"
"The break lies on its bound, the lowest SSB seen: the data show no fall in recruitment, and the true break may be lower.":
  "折れ点が下限（観測された最小の親魚量）にある。データに加入量の減少は見られず、真の折れ点はさらに低い可能性がある。"
"break at highest SSB":
  "折れ点が最大親魚量"
"The break lies on its bound, the highest SSB seen: the data show no plateau, and the true break may be higher.":
  "折れ点が上限（観測された最大の親魚量）にある。データに頭打ちは見られず、真の折れ点はさらに高い可能性がある。"
"flat limit":
  "水平の極限"
"The curve runs to its flat limit: recruitment would not fall however low SSB went, so a and b mean nothing apart and there is no ban level.":
  "曲線が水平の極限に達している。親魚量がどれほど減っても加入量が減らないため、aとbは個別には意味を持たず、禁漁水準も存在しない。"
"linear limit":
  "直線の極限"
"The curve runs to its linear limit: the stock would grow without end, so B0 and MSY do not exist.":
  "曲線が直線の極限に達している。資源が際限なく増加するため、B0とMSYは存在しない。"
"ρ on a bound":
  "ρが境界上"
"The autocorrelation lies on its bound: the residuals wander rather than return to the curve.":
  "自己相関係数が境界にある。残差が曲線に戻らず、さまよい続ける。"
"no replacement":
  "資源を維持できない"
"On this curve the stock cannot replace itself even without fishing.":
  "この曲線では、漁獲がなくても資源を維持できない。"
"no MSY":
  "MSYなし"
"On this curve the catch keeps rising with F, so MSY does not exist.":
  "この曲線ではFとともに漁獲量が増え続けるため、MSYは存在しない。"
"no ban level":
  "禁漁水準なし"
"On this curve no F searched brings the catch down to 10% of MSY, so the ban level does not exist.":
  "この曲線では、探索した範囲のFで漁獲量がMSYの10%まで下がらないため、禁漁水準は存在しない。"
"The top-ranked model is {model}.":
  "最上位のモデルは{model}である。"
"Model":
  "モデル"
"Weight (%)":
  "重み（%）"
"Forecast error":
  "予測誤差"
"Flags":
  "注意"
"Near ties: {count} others lie within {units} AICc units of it, so the data do not clearly choose among them.":
  "AICcの差が{units}以内のモデルがほかに{count}個あり、データからは明確に選べない。"
"The leading models; those in use are bold. HS is the hockey stick, BH Beverton-Holt and RI Ricker; L2 is least squares and L1 least absolute values. AICc credits a two-stage ρ. Forecast error is the RMSE of log recruits predicted one year ahead. a and b are in the units of the stored tables.":
  "上位のモデル（太字は使用したもの）。HSはホッケー・スティック型、BHはベバートン・ホルト型、RIはリッカー型、L2は最小二乗法、L1は最小絶対値法、simultaneousとtwo_stageは自己相関の同時推定と二段階推定。AICcは二段階推定のρも評価した値。予測誤差は1年先の対数加入量のRMSE。aとbの単位は保存された表と同じ。"
"A mixture: each replicate follows one of {count} models, in proportion to the weights.":
  "混合モデル。各試行は重みに比例して{count}個のモデルのいずれかに従う。"
"Future deviations are drawn from the past residuals.":
  "将来の偏差は過去の残差からリサンプリングする。"
"Future deviations are drawn from the past residuals, the latest first.":
  "将来の偏差は過去の残差から、直近のものを優先してリサンプリングする。"
"Stock and recruitment":
  "再生産関係"
"The recruitment model of each scenario's future.":
  "各シナリオで将来に用いる再生産関係。"
"The parameters of this {model} curve are given, not fitted here.":
  "この{model}型曲線のパラメータは与えた値であり、ここで推定したものではない。"
"The model is {model}, {delta} AICc units from the top.":
  "モデルは{model}で、最上位とのAICcの差は{delta}である。"
"Reason.":
  "理由"
"Last residual":
  "最終年の残差"
"Quantity":
  "項目"
"{scenario}: long-term means ± Monte Carlo standard errors.":
  "{scenario}：平衡状態の平均値 ± モンテカルロ標準誤差。"
"Reference points":
  "管理基準値"
"MSY is the highest long-term mean catch at a constant F, and B0 the unfished state. 0.6MSY and 0.1MSY give those shares of MSY at a higher F. From 0.95MSY_low to 0.95MSY runs the range of F that gives at least 95% of MSY. Fp05 is the constant F with a long-term risk of 5% that SSB is below the limit. Floss holds the stock at its lowest assessed SSB, and F(SSB-ATHL) keeps projected SSB above the mean of the ten lowest years with the probability set.":
  "MSYは一定のFで得られる長期的な平均漁獲量の最大値、B0は漁獲がない状態である。0.6MSYと0.1MSYは、より高いFでMSYのその割合が得られる点である。0.95MSY_lowから0.95MSYまでがMSYの95%以上を得られるFの範囲である。Fp05は親魚量が限界管理基準値を下回る長期的な確率が5%となるF、Flossは親魚量を過去最低の水準に保つF、F(SSB-ATHL)は将来の親魚量を過去の下位10年の平均より上に所定の確率で保つFである。"
"Per-recruit points":
  "加入量あたりの管理基準値"
"Points that need no stock-recruit curve.":
  "再生産曲線を必要としない管理基準値。"
"{name} does not exist. {reason}":
  "{name}は存在しない。{reason}"
"The rule takes its F from: {f}; target: {target}; limit: {limit}; ban level: {ban}.":
  "管理規則の根拠は、Fが{f}、目標管理基準値が{target}、限界管理基準値が{limit}、禁漁水準が{ban}である。"
"Point":
  "基準値"
"Printed reference points beside those computed here.":
  "公表された管理基準値と本計算の値。"
"The MSY point under the residual bootstrap of a, b, sd and ρ.":
  "a、b、sd、ρの残差ブートストラップによるMSYの不確実性。"
"Difference (%)":
  "差（%）"
"Draws without an MSY":
  "MSYがない標本"
"Printed":
  "公表値"
"Computed":
  "計算値"
"80% interval":
  "80%区間"
"no β":
  "該当なし"
"All truths tested":
  "検討したすべての場合"
"The largest β that gives at least {target}% above the target and {limit}% above the limit in {year}. The last column shows where two Monte Carlo standard errors would change the answer.":
  "{year}年に目標管理基準値を{target}%以上、限界管理基準値を{limit}%以上の確率で上回る最大のβ。右端の列は、モンテカルロ標準誤差の2倍で結果が変わる場合の範囲。"
"Robustness":
  "頑健性"
"Performance at β = {beta} from the rule's start to {year}, ± Monte Carlo standard errors. Catch lost is against managing by the truth; a gain is negative. Recovery is when half the replicates have passed the target.":
  "β = {beta}での管理開始から{year}年までの成績 ± モンテカルロ標準誤差。漁獲の損失は真のシナリオで管理した場合との比較で、負の値は増加を表す。回復年数は半数の試行が目標管理基準値を超えるまでの年数。"
"Truth":
  "真"
"Assumed":
  "仮定"
"Probability of SSB above the true target in {year} (%), by β.":
  "{year}年に親魚量が真の目標管理基準値を上回る確率（%）、β別。"
"Probability of SSB above the true limit in {year} (%), by β.":
  "{year}年に親魚量が真の限界管理基準値を上回る確率（%）、β別。"
"Catch lost up to {year} (%), by β.":
  "{year}年までの漁獲の損失（%）、β別。"
"Test":
  "評価方法"
"Largest β":
  "最大のβ"
"Could be":
  "誤差による範囲"
"In the MSE the stock follows one scenario, the truth, while the manager sets catches from another, the assumed one. Results are scored against the truth's reference points.":
  "MSEでは、資源は一つのシナリオ（真）に従い、管理者は別のシナリオ（仮定）から漁獲量を決める。結果は真のシナリオの管理基準値で評価する。"
"Catch lost (%)":
  "漁獲の損失（%）"
"Yearly change in catch (%)":
  "漁獲量の年変動（%）"
"Below limit in {year} (%)":
  "{year}年に限界を下回る確率（%）"
"Recovery (years)":
  "回復年数（年）"
"Projection":
  "将来予測"
"not reached":
  "未達"
"SSB in {year} is {ssb} {unit}, {ratio} times the target.":
  "{year}年の親魚量は{ssb}{unit}で、目標管理基準値の{ratio}倍である。"
"F is {ratio} times the target F.":
  "Fは目標Fの{ratio}倍である。"
"Under the scenario {scenario}, the target SSB is {target}, the limit {limit} and the ban level {ban} {unit}. The target F is {f} times current F, and gives a long-term mean catch of {catch} {catch_unit}.":
  "シナリオ{scenario}では、目標管理基準値は{target}{unit}、限界管理基準値は{limit}{unit}、禁漁水準は{ban}{unit}である。目標Fは現状のFの{f}倍で、長期的な平均漁獲量は{catch}{catch_unit}となる。"
"With β = {beta}, the recommended catch (ABC) for {year} is {abc} {unit}. SSB in {later} is then above the target with probability {target}% and above the limit with {limit}%.":
  "β = {beta}とした場合、{year}年のABCは{abc}{unit}である。このとき{later}年の親魚量が目標管理基準値を上回る確率は{target}%、限界管理基準値を上回る確率は{limit}%である。"
"The largest β that meets the goals of {target}% and {limit}% is {beta}.":
  "それぞれ{target}%、{limit}%という達成目標を満たす最大のβは{beta}である。"
"In the MSE, the largest β that meets the goals under all truths tested is {beta}.":
  "MSEでは、検討したすべての場合に達成目標を満たす最大のβは{beta}である。"
"That is above the target.":
  "これは目標管理基準値を上回っている。"
"This scenario's rule was not tested in an MSE, so its risk from a wrong model is not known.":
  "このシナリオの管理規則はMSEで検討していないため、モデルを誤った場合のリスクは不明である。"
"Only this scenario was tested, so the risk from a wrong recruitment model is not known. With catches set from two-year-old numbers, SSB in {year} is above the limit with probability {limit}% and above the target with {target}%.":
  "このシナリオだけを検討したため、再生産関係を誤った場合のリスクは不明である。2年前の資源尾数から漁獲量を決めると、{year}年の親魚量が限界管理基準値を上回る確率は{limit}%、目標管理基準値を上回る確率は{target}%である。"
"The worst truth tested is {truth}. If it holds and catches follow this scenario, SSB in {year} is above the true limit with probability {limit}% and above the true target with {target}%.":
  "検討した中で最も厳しいのは{truth}が真の場合である。このとき本シナリオに従って漁獲すると、{year}年の親魚量が真の限界管理基準値を上回る確率は{limit}%、真の目標管理基準値を上回る確率は{target}%である。"
"That is below the target but above the limit.":
  "これは目標管理基準値を下回るが、限界管理基準値は上回っている。"
"Summary":
  "要約"
"That is below the limit, where the rule cuts F.":
  "これは限界管理基準値を下回っており、管理規則ではFを引き下げる水準である。"
"That is below the ban level, where the rule stops fishing.":
  "これは禁漁水準を下回っており、管理規則では禁漁とする水準である。"
"No β meets the goals of {target}% and {limit}%.":
  "それぞれ{target}%、{limit}%という達成目標を満たすβはない。"
"In the MSE, no β meets the goals under all truths tested.":
  "MSEでは、検討したすべての場合に達成目標を満たすβはない。"
"Status.":
  "資源状態"
"Proposed reference points.":
  "管理基準値案"
"Recommended catch.":
  "許容漁獲量"
"Main risk.":
  "主なリスク"
"Remarks.":
  "備考"
"Advice under each scenario at β = {beta}.":
  "β = {beta}での各シナリオの結果。"
"The input has only SSB and recruits, so this report stops after the stock-recruit fits. Reference points, projections and the MSE need numbers, F, M, weight and maturity at age.":
  "入力は親魚量と加入量のみであるため、本報告は再生産関係の当てはめまでとする。管理基準値、将来予測、MSEには年齢別の資源尾数、F、M、体重、成熟率が必要である。"
"No scenario has all the reference points that a rule needs, so there is no advice.":
  "管理規則に必要な管理基準値がそろうシナリオがないため、ABCは示せない。"
"Above target in {year} (%)":
  "{year}年に目標を上回る確率（%）"
"Above limit in {year} (%)":
  "{year}年に限界を上回る確率（%）"
"The scenario {scenario} uses {model}.":
  "シナリオ{scenario}は{model}を用いる。"
"Each period's F over the reference F; above 1 is more fishing than the reference. Fmsy is deterministic, from the scenario {scenario}. A dash means that the point does not exist.":
  "各期間のFと基準Fの比。1を超えると基準より漁獲圧が高い。Fmsyはシナリオ{scenario}による決定論的な値。「–」はその基準値が存在しないことを表す。"
"peak F":
  "最大F"
"Recruitment sd":
  "加入量のsd"
"Recruitment ratio":
  "加入量の比"
"F against the reference points":
  "漁獲圧と管理基準値"
"{met} of {count} combinations of cuts meet all criteria in all years.":
  "削減の組合せ{count}通りのうち{met}通りが、すべての年ですべての判定基準を満たす。"
"SSB / biomass / mean catch so far, each over its criterion, without recruitment noise. Shaded cells meet all three, and bold rows do so in every year. A star marks a catch that the stock could not supply.":
  "加入変動がない場合の親魚量／資源量／その年までの平均漁獲量（いずれも判定基準に対する比）。色付きの欄は3つとも満たし、太字の行はすべての年で満たす。＊は資源が足りず漁獲しきれなかったことを表す。"
"Steepness and the impact of fishing":
  "スティープネスと漁獲の影響"
"Management quantities. Held fixed: {held}":
  "管理に関する量。固定した条件：{held}"
"Equilibrium yield lost (% of MSY) by fishing at the Fmsy of an assumed steepness.":
  "仮定したスティープネスのFmsyで漁獲した場合の平衡漁獲量の損失（MSYに対する%）。"
"Steepness fitted to simulated SSB and recruits. The stock's own deviations keep any regime shifts, which random ones do not.":
  "模擬した親魚量と加入量から推定したスティープネス。実際の偏差にはレジームシフトが残るが、ランダムな偏差には残らない。"
"Fleets":
  "漁業別の管理"
"Cut in {fleet} ({unit})":
  "{fleet}の削減（{unit}）"
"Simulated with":
  "用いた偏差"
"Last catch / MSY":
  "最終年の漁獲量 / MSY"
"Last B / Bmsy":
  "最終年のB / Bmsy"
"Last S / Smsy":
  "最終年のS / Smsy"
"Fmsy / current F":
  "Fmsy / 現状のF"
"Period":
  "期間"
"Spawners / S0":
  "親魚 / S0"
"Recruits / S0":
  "加入量 / S0"
"First half":
  "前半"
"Second half":
  "後半"
"The F (per year) whose equilibrium is each threshold, with S0 = {s0}.":
  "各閾値が平衡状態となるF（年あたり）。S0 = {s0}。"
"Recruits / R0":
  "加入量 / R0"
"a (recruits per spawner)":
  "a（親魚あたり加入量）"
"Spawners (% of S0)":
  "親魚（S0に対する%）"
"The depletion histories without noise, at the highest steepness.":
  "最大のスティープネスでの、変動がない場合の資源の履歴。"
"As steepness nears 1, Fmsy shoots up. Floss rises far more gently unless Sloss is very low, so an overestimate of steepness usually harms Fmsy more.":
  "スティープネスが1に近づくとFmsyは急増する。FlossはSlossが極端に低くない限り緩やかにしか増えないため、過大推定の影響は通常Fmsyで大きい。"
"Beverton-Holt (BH) and Ricker (RI) curves of the same steepness.":
  "同じスティープネスのベバートン・ホルト型（BH）とリッカー型（RI）の曲線。"
"A history with a more productive first half. The shift looks like a dependence of recruits on spawners.":
  "前半の生産力が高い場合の履歴。シフトが親魚量と加入量の関係のように見える。"
"At a fixed steepness, a higher M means a higher a.":
  "スティープネスが同じなら、Mが高いほどaは大きい。"
"Proxies of Fmsy depend on M (left) and on steepness (right).":
  "Fmsyの代替値はM（左）とスティープネス（右）に依存する。"
"Fmsy and Floss are estimated from simulated surveys. Each is safe if it seldom exceeds the true F that depletes the stock to a threshold, given as a share of Smsy.":
  "模擬した調査データからFmsyとFlossを推定する。資源を閾値（Smsyに対する割合）まで減少させる真のFをめったに超えなければ、安全といえる。"
"Thresholds":
  "閾値"
"Curve":
  "曲線"
"Probability of exceeding each threshold":
  "各閾値を超える確率"
"Blue cells are below 0.05 and orange ones above 0.10; σ is the process error. Bold marks the clearly safer estimator. Monte Carlo errors are at most {error}.":
  "青は0.05未満、橙は0.10超、σは過程誤差。太字は明らかに安全な方の推定量。モンテカルロ誤差は最大{error}。"
"Why the estimators differ":
  "推定量に差が生じる理由"
"Of {cases} combinations of scenario, steepness, noise and threshold, Floss is clearly safer in {floss} and Fmsy in {fmsy}. The rest are within two standard errors.":
  "シナリオ、スティープネス、誤差、閾値の組合せ{cases}通りのうち、Flossが明らかに安全なのは{floss}通り、Fmsyは{fmsy}通りである。残りの差は標準誤差の2倍以内である。"
"Threshold":
  "閾値"
"The projection ends before the goals fall due, so they are judged in {year}.":
  "達成目標の年より前に将来予測が終わるため、{year}年で判定した。"
"The largest β that meets the goals turns on Monte Carlo error: it could be {low} or {high}. Raise `{key}.replicates` to settle it.":
  "達成目標を満たす最大のβはモンテカルロ誤差に左右され、{low}から{high}の可能性がある。確定するには`{key}.replicates`を増やすこと。"
"{models} models were fitted to the recruits of {years}.":
  "{years}年の加入量に{models}個のモデルを当てはめた。"
"The input has no series of recruits, so no curve was fitted.":
  "入力に加入量の時系列がないため、曲線は当てはめていない。"
"The years have unequal weights, scaled to a mean of 1.":
  "年ごとの重みは異なり、平均が1となるよう調整した。"
"Hatchery fish were subtracted from the recruits before fitting.":
  "当てはめの前に、加入量から人工種苗を差し引いた。"
"Shift years are not counted as parameters, so a searched shift flatters AICc: the best of many splits fits well even where there was no shift.":
  "シフト年はパラメータ数に数えないため、シフト年を探索するとAICcは実際より良く見える。多数の区切り方のうち最良のものは、シフトがなくてもよく当てはまる。"
"Each stochastic run has its own pairs bootstrap of the curve.":
  "確率的な予測では、試行ごとにデータ対のブートストラップで曲線を推定し直した。"
"Recruitment follows the scenario {scenario}. The criteria are an SSB of {ssb}, a biomass of {biomass} and a mean catch of {catch}.":
  "加入量はシナリオ{scenario}に従う。判定基準は親魚量{ssb}、資源量{biomass}、平均漁獲量{catch}である。"
"There are no stock-recruit pairs to bootstrap, so the intervals hold recruitment noise alone. `fleets.series` can supply some.":
  "ブートストラップに使う親魚量と加入量の対がないため、区間は加入変動のみを表す。`fleets.series`で与えることができる。"
"The input was read in the format `{name}`.":
  "入力は`{name}`形式として読み込んだ。"
"The projection starts from the numbers given for {year}.":
  "将来予測は{year}年の与えられた資源尾数から始める。"
"It covers the years {first} to {last}.":
  "対象期間は{first}～{last}年である。"
"No `units` are given, so biomass is in the units of the input.":
  "`units`の指定がないため、重量は入力の単位のままである。"
"Fish recruit at age {first}. Age {last} is a plus group.":
  "加入年齢は{first}歳、{last}歳はプラスグループである。"
"Fish recruit at age {first}. There is no plus group: none outlive age {last}.":
  "加入年齢は{first}歳である。プラスグループはなく、寿命は{last}歳である。"
"Catch follows Pope's equation.":
  "漁獲量はPopeの式による。"
"Catch follows Baranov's equation.":
  "漁獲量はBaranovの式による。"
"Spawning follows {f} of the year's F and {m} of its M.":
  "産卵は、その年のFの{f}とMの{m}が働いた後に行われる。"
"SSB is taken at the start of the year.":
  "親魚量は年の初めの値である。"
"Fish of age 0 count as mature, so each year's recruits and SSB are solved together.":
  "0歳魚も成熟魚に含まれるため、各年の加入量と親魚量は連立させて解いた。"
"The true stock was simulated {replicates} times. Each catch is the mean of {inner} forecasts from the numbers of two years before.":
  "真の資源を{replicates}回試行した。各年の漁獲量は、2年前の資源尾数からの{inner}回の予測の平均である。"
"current":
  "現状"
"In {years} the stock could not supply the catch in up to {share} of replicates. Those catches were capped at 99% of what could be taken.":
  "{years}年には、最大{share}の試行で資源が足りず予定の漁獲量に達しなかった。その場合は漁獲可能な量の99%を上限とした。"
"{replicates} replicates were projected for {years} years. Current F applies until the rule starts in {start}.":
  "{years}年間の将来予測を{replicates}回試行した。{start}年に管理を開始するまでは現状のFで漁獲する。"
"The option `{key}` is {value}.":
  "設定`{key}`は{value}である。"
"Each F was run for {years} years in {replicates} replicates. The generation time is {generation} years.":
  "各Fについて{years}年間を{replicates}回試行した。世代時間は{generation}年である。"
"The limit is above the target. Check `control_rule`.":
  "限界管理基準値が目標管理基準値を上回っている。`control_rule`を確認すること。"
"given":
  "指定値"
"The Monte Carlo error of SBmsy is {share}. Raise `reference_points.replicates`.":
  "SBmsyのモンテカルロ誤差は{share}である。`reference_points.replicates`を増やすこと。"
"There is no advice for this scenario, because its rule needs {point}, which does not exist. Choose another model, or give `control_rule.{key}`.":
  "管理規則に必要な{point}が存在しないため、このシナリオのABCは示せない。別のモデルを選ぶか、`control_rule.{key}`を指定すること。"
"The points are deterministic, as in Stock Synthesis, except those named stochastic, Fp05 and F(SSB-ATHL).":
  "管理基準値はStock Synthesisと同じく決定論的な値である。ただしstochasticと付くもの、Fp05、F(SSB-ATHL)を除く。"
"No matching model has all its reference points; {model} is the best of them.":
  "条件に合うモデルに管理基準値がそろうものはない。その中で最良なのは{model}である。"
"The assessed recruits are about {factor} times the given curve's: a likely unit slip in a or b.":
  "評価された加入量は与えた曲線の約{factor}倍であり、aまたはbの単位の誤りが疑われる。"
"Biology, selectivity and the assessed SSB and recruits; R0 is refitted to them.":
  "生物パラメータ、選択率、評価された親魚量と加入量（R0は推定し直す）。"
"Biology, selectivity and R0.":
  "生物パラメータ、選択率、R0。"
"Biology, selectivity, steepness and median recruitment; mean recruitment rises with sd.":
  "生物パラメータ、選択率、スティープネス、加入量の中央値（平均加入量はsdとともに増える）。"
"Biology, selectivity and steepness; recruitment is scaled to the period's mean.":
  "生物パラメータ、選択率、スティープネス（加入量はその期間の平均に合わせる）。"
"The analysis is deterministic and starts from the scenario {scenario} ({model}).":
  "この解析は決定論的であり、シナリオ{scenario}（{model}）を基準とする。"
"Dynamic B0 starts from the first year's assessed numbers, so its early years still carry the fishing before them.":
  "動的B0は初年の評価尾数から計算するため、初期の年にはそれ以前の漁獲の影響が残る。"
"At a steepness of {values} the data give no finite R0.":
  "スティープネスが{values}の場合、データから有限のR0は得られない。"
"The steepness analysis needs a curve with an unfished state, which {scenario} lacks.":
  "スティープネスの解析には漁獲がない場合の平衡状態が必要だが、{scenario}には存在しない。"
"Each cell has {count} simulated data sets of {years} years, with M = {m} and a survey error of {sd}.":
  "各条件で{years}年分のデータを{count}組模擬した（M = {m}、観測誤差{sd}）。"
"At steepness {h}, the stock cannot rise as fast as the history {history} asks, even without fishing.":
  "スティープネス{h}では、漁獲がなくても履歴{history}のとおりには資源が増加しない。"
"Each stock's leading scenario at its featured β. Follow a name for its report.":
  "各資源の最初のシナリオについて、代表とするβでの結果を示す。資源名から報告書を開ける。"
"No advice: the report says why.":
  "ABCはない。理由は報告書を参照。"
"Studies":
  "シミュレーション研究"
"record":
  "記録"
"Contents":
  "目次"
"Audit trail":
  "計算の記録"
"All tables (Excel)":
  "すべての表（Excel）"
"Warning:":
  "注意："
"Table {number}.":
  "表{number}"
"Figure {number}.":
  "図{number}"
"Each step records its settings, the SHA-256 checksums of what it read and wrote, and its code. `fishref explain` follows a table back to the raw files, and `fishref verify` recomputes it.":
  "各工程は、設定、読み書きしたファイルのSHA-256、コードを記録している。`fishref explain`で表から元のファイルまでたどり、`fishref verify`で再計算できる。"
"Rule":
  "工程"
"Read":
  "入力"
"Wrote":
  "出力"
"Settings":
  "設定"
"Code":
  "コード"
"The last run failed, so any report in its folder is out of date. Its logs say why.":
  "直近の実行が失敗したため、フォルダ内の報告書は最新ではない。理由はログにある。"
"The unfished SSB is {times} times the mean assessed SSB.":
  "漁獲がない場合の親魚量は、過去の平均親魚量の{times}倍である。"
"MSY is {times} times the catch that the stock has borne for ten years at a time without declining.":
  "MSYは、資源が減少せずに10年間支えた漁獲量の{times}倍である。"
"The limit is {share} of the lowest SSB ever assessed.":
  "限界管理基準値は過去最低の親魚量の{share}である。"
"The target is {times} times the highest SSB ever assessed.":
  "目標管理基準値は過去最大の親魚量の{times}倍である。"
"The ABC is {times} times the nearest catch of the last three assessed years.":
  "ABCは、直近3年の漁獲量のうち最も近いものの{times}倍である。"
"At the assessed SSBs, mean simulated recruitment is {times} times the assessed mean.":
  "過去の親魚量のもとで、シミュレーションの平均加入量は過去の平均加入量の{times}倍である。"
"In a run three times as long, the SSB at {point} moves by {share} beyond its Monte Carlo error.":
  "計算期間を3倍にすると、{point}の親魚量はモンテカルロ誤差を超えて{share}動く。"
"The stock had not settled, so the point depends on where the run began. Raise `reference_points.years`.":
  "資源が平衡に達しておらず、この値は初期状態に依存している。`reference_points.years`を増やすこと。"
"{quantity} is {times} times what the input itself reports.":
  "{quantity}は入力ファイル自体が示す値の{times}倍である。"
"Of the shifts that the same search finds in series simulated without one, {share} gain as much as {model}.":
  "シフトのない模擬系列で同じ探索が見つけるシフトのうち、{share}は{model}と同等以上の改善を示す。"
"The shift may be chance. Unless other evidence supports it, take a model without regimes with `select.shifts: []`.":
  "このシフトは偶然かもしれない。他に根拠がなければ、`select.shifts: []`でレジームのないモデルを選ぶこと。"
"A few very poor year classes may have inflated the sd, or the curve is too high. Try `recruitment.curve_gives: mean`, `deviations: resample` or `recruitment.exclude`.":
  "少数の極端に弱い年級群が標準偏差を大きくしているか、曲線が高すぎる可能性がある。`recruitment.curve_gives: mean`、`deviations: resample`、または`recruitment.exclude`を試すこと。"
"The input was not read as its model meant it, or the settings depart from it. Check the notes on what was read, `biology` and `biology_years`.":
  "入力が元のモデルの意図どおりに読まれていないか、設定が元のモデルと異なる。読み込みの注記、`biology`、`biology_years`を確認すること。"
"This scenario's recruitment is far from the assessment's. Prefer the scenario `assessment`, or try `recruitment.curve_gives: median`.":
  "このシナリオの加入は資源評価のものから大きく離れている。シナリオ`assessment`を優先するか、`recruitment.curve_gives: median`を試すこと。"
"A fitted curve is the median of recruitment, and at a large sd taking it for the mean loses the big year classes. Try `recruitment.curve_gives: median`.":
  "当てはめた曲線は加入量の中央値であり、標準偏差が大きいときに平均値とみなすと卓越年級群が失われる。`recruitment.curve_gives: median`を試すこと。"
"`{key}` has no effect on an input in the format `{format}`.":
  "`{key}`は形式`{format}`の入力には効果がない。"
"Bootstrap intervals of {quantity} are usually too narrow. In simulated 24-year stocks the 80% interval held the truth in {of_80}% of series, and the 95% interval in {of_95}%.":
  "{quantity}のブートストラップ区間は多くの場合狭すぎる。24年分の模擬資源では、真の値を含んだ系列の割合は80%区間で{of_80}%、95%区間で{of_95}%であった。"
"{control} with the cuts {cuts}: stochastic runs and the band that holds 90% of them.":
  "{control}（削減：{cuts}）。確率的な予測例と、その90%を含む範囲。"
"Plausibility checks":
  "妥当性の点検"
"Each answer against the stock's own past. Values are ratios or shares.":
  "各結果と資源自体の過去との比較。値は比または割合である。"
"Check":
  "点検項目"
"Value":
  "値"
"Bound":
  "基準"
"Result":
  "結果"
"passed":
  "合格"
"failed":
  "不合格"
"The recommended catch (ABC) for {year} ({unit}) ± its Monte Carlo standard error, which includes that of the reference points.":
  "{year}年の生物学的許容漁獲量（ABC、{unit}）± モンテカルロ標準誤差（管理基準値の誤差を含む）。"
"sd unreliable":
  "標準偏差が不確か"
"A regime has under five years or almost no sd. A curve can pass almost through so few points, so the model's AICc means nothing.":
  "5年未満の、または標準偏差がほぼ0のレジームがある。これほど少ない点なら曲線はほぼ全点を通れるため、このモデルのAICcは意味を持たない。"
"The curve is taken for the median of future recruitment, not its mean.":
  "曲線は将来の加入量の平均値ではなく中央値とみなす。"
"The stock file names no scenarios, so the rule is also tested against rival truths that the data cannot tell from the adopted model.":
  "資源ファイルにシナリオの指定がないため、採用したモデルとデータからは区別できない対立仮説を真とした場合についても管理規則を検証する。"
"Do not use this ABC before these failed checks are explained: {checks}.":
  "次の不合格の点検項目の理由が説明されるまで、このABCを使わないこと：{checks}。"
"Failed checks":
  "不合格の点検項目"
"`advice.beta` is {wanted}, which is not among `projection.betas`, so {beta} is featured.":
  "`advice.beta`の{wanted}は`projection.betas`にないため、{beta}を主に示す。"
"In the MSE the featured β of {beta} misses the goals under the truth: {truths}.":
  "MSEでは、主に示すβ（{beta}）は次を真とした場合に目標を満たさない：{truths}。"
"The truth {truth} was not tested, because it has no target and limit to score against. The largest β under all truths may be too high.":
  "{truth}には評価に使う目標・限界管理基準値がないため、これを真とした検証は行っていない。すべての真のもとでの最大のβは高すぎる可能性がある。"
"The MSE tested this scenario only against itself, which says nothing of the risk from a wrong recruitment model. Add rivals under `scenarios`.":
  "MSEはこのシナリオをそれ自体に対してのみ検証しており、再生産関係を誤るリスクについては何も示さない。`scenarios`に対立するシナリオを加えること。"
"With a Beverton-Holt or Ricker curve, the interval of Fmsy also leans high.":
  "ベバートン・ホルト型とリッカー型では、Fmsyの区間は高い側にも偏る。"
"`biology.weight` does not reach SSB, because the assessment has a spawning weight or fecundity of its own.":
  "資源評価が独自の産卵期体重または産卵数を持つため、`biology.weight`は親魚量に反映されない。"
"`biology.weight` does not reach the catch, because the assessment has catch weights of its own. Set `biology.catch_weight` too.":
  "資源評価が独自の漁獲物体重を持つため、`biology.weight`は漁獲量に反映されない。`biology.catch_weight`も指定すること。"
"One recruit has no density to respond to, so YPR, SPR, the per-recruit points, steepness and the Kobe plot's F keep the mean weights and maturity. All else follows `biology.density_dependent`.":
  "加入1尾あたりの計算には密度がないため、YPR、SPR、加入あたりの管理基準値、スティープネス、神戸プロットのFは平均の体重と成熟率を用いる。それ以外は`biology.density_dependent`に従う。"
"The catch or F of {years} is fixed and does not come from the rule, so the ABC is that of {year}.":
  "{years}年の漁獲量またはFは固定されており管理規則によらないため、ABCは{year}年のものである。"
"`projection.beta_by_year` sets β to {beta} in {year}, so the ABC is that of this β in every row.":
  "`projection.beta_by_year`が{year}年のβを{beta}としているため、どの行のABCもこのβによるものである。"
"`projection.{key}` is far outside the assessed range of {low} to {high}: a likely unit slip.":
  "`projection.{key}`は過去の範囲（{low}～{high}）から大きく外れており、単位の誤りの可能性が高い。"
"After {years} years the SSB at {points} has not converged: it is still moving.":
  "{years}年後も{points}の親魚量は収束しておらず、変化し続けている。"
"The truth {truth} is that the recruitment of {years} continues. At any SSB it is {times} times that of the scenario {scenario}.":
  "{truth}は{years}年の加入が続くことを真とする。どの親魚量でも、加入量はシナリオ{scenario}の{times}倍である。"
"The truth {truth} is {model}, the best fit of its curve. It is only {delta} AICc units behind, so the data do not rule it out.":
  "{truth}は、その曲線で最良の{model}を真とする。AICcの差は{delta}にすぎず、データからは棄却できない。"
"{model} is {delta} AICc units behind, so the data rule it out as a truth.":
  "{model}はAICcの差が{delta}あり、データから棄却されるため真とはしない。"
"No matching model has sds that can be believed; {model} ranks first.":
  "条件に合うモデルに標準偏差が信頼できるものはない。最上位は{model}である。"
"Stock Synthesis's own curve is a mean, so it stays one.":
  "Stock Synthesis自体の曲線は平均値を表すため、平均値のままとする。"
"Dynamic B0 and the periods' mean recruitment count hatchery fish as wild.":
  "動的B0と各期間の平均加入量では、放流魚も天然魚として数える。"
"Failed check:":
  "点検で不合格："
"Future recruitment is probably set too low. If `mean_correction` is well below 1, try `recruitment.curve_gives: median`; otherwise another curve in `scenarios`, or other `biology_years`.":
  "将来の加入量が低く設定されすぎている可能性が高い。`mean_correction`が1を大きく下回るなら`recruitment.curve_gives: median`を、そうでなければ`scenarios`での別の曲線か別の`biology_years`を試すこと。"
"That is beyond the data, where nobody has seen how the stock recruits. Try the hockey stick in `scenarios`, or a higher `control_rule.sb_limit`.":
  "これは加入が観測されていないデータの範囲外である。`scenarios`でホッケー・スティック型を試すか、`control_rule.sb_limit`を高くすること。"
"It rests on the curve beyond the data, and on fish that grow as well in a far larger stock. Try another curve in `scenarios`, `biology.density_dependent`, or a lower `control_rule.sb_target`.":
  "データの範囲外での曲線の形と、資源がはるかに多くても同じように成長するという仮定に依存している。`scenarios`での別の曲線、`biology.density_dependent`、またはより低い`control_rule.sb_target`を試すこと。"
"Unless the stock's status explains that, the reference points or the last year classes are in doubt. Check `scenarios` and `f_current_years`.":
  "資源の状態で説明できなければ、管理基準値または直近の年級群が疑わしい。`scenarios`と`f_current_years`を確認すること。"
"Either the input was not read as its model meant it, or what it calls SSB is something else. Check the notes on what was read, and `assessment.f_before_spawning`.":
  "入力が元のモデルの意図どおりに読まれていないか、入力で親魚量とされているものが別の量である。読み込みの注記と`assessment.f_before_spawning`を確認すること。"
"The curve lies below the assessed recruits. Check any `parameters` given, or try `deviations: resample` or another curve in `scenarios`.":
  "曲線が過去の加入量より低い。`parameters`を指定していれば確認し、または`deviations: resample`か`scenarios`での別の曲線を試すこと。"
"The featured β of {beta} misses the goals for {year}. `largest_beta` shows any that meets them.":
  "主に示すβ（{beta}）は{year}年の目標を満たさない。満たすβがあれば`largest_beta`に示す。"
"The truth {truth} has no target and limit of its own, so it is scored against those of the scenario {scenario}.":
  "{truth}には独自の目標・限界管理基準値がないため、シナリオ{scenario}のものに照らして評価する。"
"{model} was chosen over {others}, which ranked higher but whose reference points would not exist.":
  "より上位の{others}では管理基準値が存在しないため、{model}を選んだ。"
"{model} was chosen over {others}, which ranked higher but where a regime has under five years or almost no sd. `recruitment.regimes.shared: [sd]` admits such regimes.":
  "より上位の{others}には5年未満の、または標準偏差がほぼ0のレジームがあるため、{model}を選んだ。`recruitment.regimes.shared: [sd]`とすればそのようなレジームも使える。"
"weight at spawning":
  "産卵時の体重"
"landings at age":
  "年齢別水揚げ尾数"
"discards at age":
  "年齢別投棄尾数"
"weight in the landings":
  "水揚げ物の体重"
"weight in the discards":
  "投棄物の体重"
"the landed share of the catch":
  "漁獲のうち水揚げされる割合"
"hatchery recruits":
  "放流由来の加入尾数"
"hatchery fish released":
  "放流尾数"
"the survival of hatchery fish":
  "放流魚の添加効率"
"M starts at age {age}. The cohorts give it for younger fish: {values}.":
  "M は {age} 歳から始まる。それより若い魚の M はコホートから求めた: {values}。"
"M starts at age {age}. Younger fish are given that age's: {values}.":
  "M は {age} 歳から始まる。それより若い魚にはその年齢の値を用いた: {values}。"
"The table of {table} runs to age {age}, past the numbers. The rest is unused.":
  "{table}の表は資源尾数より高齢の {age} 歳まである。その部分は使わない。"
"The table of {table} ends at age {age}; older fish are given that age's.":
  "{table}の表は {age} 歳で終わる。それより高齢の魚にはその年齢の値を用いた。"
"{years} has no fishing, but has recruits: it is taken for a closure, and kept. Name years with fishing in `f_current_years`. If it is a forecast, leave it out with `assessment.years`.":
  "{years} 年は漁獲がなく加入はあるため、禁漁とみなして残した。`f_current_years` には漁獲のあった年を指定すること。予測値であれば `assessment.years` で除くこと。"
"Age {ages} has no numbers, and is left out.":
  "{ages} 歳は資源尾数がないため除いた。"
"The table of {table} also has {years}, which the numbers at age lack.":
  "{table}の表には、資源尾数にない {years} 年もある。"
"{years} has no F: it is a forecast, and is left out. If the fishery was closed, keep it with `assessment.years`.":
  "{years} 年は F がないため予測値とみなして除いた。禁漁であれば `assessment.years` で残すこと。"
"{years} has no catch weights, and takes the mean of the three years before.":
  "{years} 年は漁獲物体重がないため、直前 3 年の平均を用いた。"
"These tuning indices are stored with the stock: {names}.":
  "次のチューニング指標を資源とともに保存した: {names}。"
"Some tables run past the plus group, so its weight is ambiguous. `{method}` was taken, as it gives the file's own SSB. `assessment.plus_group_weight` sets it.":
  "プラスグループより高齢まで続く表があり、その体重が一意に決まらない。ファイル自身の親魚量を再現する `{method}` を用いた。`assessment.plus_group_weight` で指定できる。"
"Not opened, as they are too deep or too large: {names}.":
  "深すぎるか大きすぎるため開かなかった: {names}。"
"The catch in weight differs from the file's own total by {median} (median). Unless that total is without discards, check the catch and its weights.":
  "漁獲量がファイル自身の合計と {median}（中央値）異なる。その合計が投棄を除いたものでなければ、漁獲尾数と体重を確認すること。"
"Cohorts are far from following N, F and M (median difference {median}, largest {worst}). Unless the model lets survival vary that much, the tables do not belong together. The projections follow F and M alone.":
  "コホートが N・F・M から大きく外れている（差の中央値 {median}、最大 {worst}）。生残率がそれほど変動するモデルでなければ、表どうしが対応していない。将来予測は F と M だけに従う。"
"The catch in weight is within {median} of the file's own total (median).":
  "漁獲量とファイル自身の合計との差は {median}（中央値）である。"
"{years} is left out, as `assessment.years` asks.":
  "`assessment.years` の指定により {years} 年を除いた。"
"The oldest age is taken for a plus group. It differs from its expected numbers by {plus} with one and by {none} without (medians), so it follows neither closely.":
  "最高齢をプラスグループとみなした。期待される尾数との差は、プラスグループありで {plus}、なしで {none}（中央値）であり、どちらにもよくは合わない。"
"Discards are part of every catch here. The landed share is kept.":
  "ここでの漁獲量はすべて投棄を含む。水揚げの割合は保存してある。"
"The input has {count} iterations. Their median is the assessment, and projections start from each in turn.":
  "入力には {count} 個の反復がある。その中央値を資源評価とし、将来予測は各反復から順に始める。"
"Hatchery fish of age {ages} are counted as wild: they are not recruits.":
  "{ages} 歳の放流魚は加入ではないため、天然魚として数える。"
"The input gives hatchery releases for {years}. They are subtracted from the recruits before fitting. The future has none unless `projection.hatchery_recruits` gives them.":
  "入力に {years} 年の放流がある。当てはめの前に加入尾数から差し引く。`projection.hatchery_recruits` を指定しない限り、将来の放流はない。"
"The catch at age is the landings and any discards.":
  "年齢別漁獲尾数は、水揚げと投棄の合計である。"
"Not used, as they could not be read: {names}.":
  "読み取れなかったため使っていない: {names}。"
"`{name}` was read as: {kind}.":
  "`{name}` を次の形式として読み込んだ: {kind}。"
"Not used, as they are other assessments: {names}.":
  "別の資源評価であるため使っていない: {names}。"
"Not used, as they are no assessments of their own: {names}.":
  "独立した資源評価ではないため使っていない: {names}。"
"Units: {units}; seasons: {seasons}; areas: {areas}. They were pooled to one yearly stock, with SSB taken in season {season}. Where the units differ in growth or F, the reference points are those of their recent mix.":
  "ユニット {units}、季節 {seasons}、海域 {areas}。これらを年単位の一つの資源にまとめ、親魚量は第 {season} 季で求めた。ユニット間で成長や F が異なる場合、管理基準値は近年の構成に対するものである。"
"The units of `harvest` are not stated; the numbers decide them.":
  "`harvest` の単位が示されていないため、数値から判断した。"
"{years} has surveys but no catch data, so its F and catch are the model's expectation. It counts towards current F unless `f_current_years` is set.":
  "{years} 年は調査データのみで漁獲データがないため、その F と漁獲量はモデルの期待値である。`f_current_years` を指定しない限り、現状の F に含まれる。"
"The {areas} areas were pooled, with the fish spread among them as they are at the model's Fmsy.":
  "{areas} 海域をまとめた。海域間の魚の分布はモデルの Fmsy におけるものとした。"
"The bycatch of {fleets} keeps its F whatever the rule, as in the model's benchmarks. It is part of every catch, including MSY and the ABC; only B0 is without it.":
  "{fleets} の混獲は、モデルの管理基準値計算と同じく、規則によらず F を一定に保つ。MSY と ABC を含むすべての漁獲量に含まれ、B0 だけが混獲なしの値である。"
"What {fleets} eat is part of M, and not of the catch.":
  "{fleets} による捕食は漁獲ではなく M に含める。"
"The model's forecast for {years} is not used.":
  "モデル自身の {years} 年の予測は使っていない。"
"Catch weights at age were changed by {share} on average, so that the pooled stock's yield peaks where that of the model's own seasons and fleets does.":
  "まとめた資源の漁獲量が、モデル本来の季節・漁業と同じ点で最大になるよう、年齢別漁獲物体重を平均 {share} 調整した。"
"{name} differs from the model's own by {gap}. Pooling its seasons, areas and morphs into one yearly stock accounts for {pooling}.":
  "{name} はモデル自身の値と {gap} 異なる。そのうち {pooling} は、季節・海域・成長群を年単位の一つの資源にまとめたことによる。"
"The model's printed MSY is not an equilibrium of its own curve: at its SPR of {spr} the curve holds an SSB of {held}, and not {printed}. The curve's is used.":
  "モデルが出力した MSY は、モデル自身の再生産曲線の平衡点ではない。SPR {spr} で曲線が保つ親魚量は {printed} ではなく {held} である。曲線の値を用いる。"
"The rest lies in what the report does not print, such as the retention or movement of its benchmark years, or in a search of its own that did not converge.":
  "残りの差は、基準年の水揚げ率や移動率などレポートに出力されない事項か、モデル自身の探索が収束していないことによる。"
"{names}: within {gap} of the model's own.":
  "{names}: モデル自身の値との差は {gap} 以内である。"
"The model's fish change sex, so the sexes were pooled. {share} of the males' weight counts in SSB.":
  "モデルに性転換があるため、雌雄をまとめた。雄の重量の {share} を親魚量に数える。"
"The report has no AGE_SELEX, so the last year's fecundity and mid-season weights stand for all years and fleets.":
  "レポートに AGE_SELEX がないため、最終年の産卵量と季節中央の体重をすべての年と漁業に用いた。"
"The report has no stock weights, so biomass is at catch weights.":
  "レポートに資源の体重がないため、資源量は漁獲物体重で求めた。"
"The model's stock-recruit function ({code}) is not one that fishref knows, so there is no scenario `assessment`. The fitted curves are used.":
  "モデルの再生産関数（{code}）は fishref が知らないものであるため、シナリオ `assessment` はない。当てはめた曲線を用いる。"
"R0 is that of the model's benchmark years, {times} times its first value.":
  "R0 はモデルの基準年のもので、最初の値の {times} 倍である。"
"Not used, as neither name nor title marks a table of this assessment: {names}.":
  "名前からも表題からもこの資源評価の表と分からないため使っていない: {names}。"
"{source} is taken for {table} by its type code alone. Check that it is.":
  "{source} は種類コードだけから{table}とみなした。正しいか確認すること。"
"Not used, as they are documents, pictures or programs: {names}.":
  "文書・画像・プログラムであるため使っていない: {names}。"
"{source} holds shares and not numbers, so the catch comes from numbers and F.":
  "{source} は尾数ではなく割合であるため、漁獲尾数は資源尾数と F から求めた。"
"{source} holds harvest rates and not F. They were converted to F.":
  "{source} は F ではなく漁獲率であるため、F に変換した。"
"The recruits of {years} are 0 or blank, so are taken as not yet estimated. They come from a hockey-stick curve through the other years, and are not fitted.":
  "{years} 年の加入尾数は 0 または空欄であるため、未推定とみなした。他の年を通るホッケー・スティック曲線から求め、当てはめには使わない。"
"The tables do not say when fish spawn. That was recovered from the file's own SSB, which follows to {worst} with {f} of F and {m} of M before spawning. `assessment.f_before_spawning` and `assessment.m_before_spawning` set it.":
  "表には産卵時期の情報がない。ファイル自身の親魚量から逆算したところ、産卵前の割合を F は {f}、M は {m} とすると {worst} 以内で一致した。`assessment.f_before_spawning` と `assessment.m_before_spawning` で指定できる。"
"There is no advice, because current F is 0 and so has no selectivity. Name years with fishing in `f_current_years`.":
  "現状の F が 0 で選択率がないため、管理方策は示せない。`f_current_years` に漁獲のあった年を指定すること。"
"No F brings the catch down to {point}, so the rule takes {basis} for `{key}`. Give `control_rule.{key}` to choose another basis.":
  "どの F でも漁獲量が {point} まで下がらないため、規則の `{key}` には {basis} を用いる。別の根拠にするには `control_rule.{key}` を指定すること。"
"Mean catch":
  "平均漁獲量"
"Mean SSB":
  "平均親魚量"
"Least catch":
  "最低漁獲量"
"Yearly change":
  "年変動"
"Largest fall":
  "最大の減少"
"First step":
  "初年の変化"
"Catch ever halves":
  "漁獲量が一度でも半減"
"Ever below the limit":
  "一度でも限界を下回る"
"Ever below the lowest SSB":
  "一度でも過去最低親魚量を下回る"
"Years below the limit":
  "限界を下回る年の割合"
"Projections start from the input's own numbers for {year}.":
  "将来予測は入力にある {year} 年の資源尾数から始める。"
"Density":
  "密度"
"Its normal probability":
  "正規分布での累積確率"
"Jackknife":
  "ジャックナイフ"
"Residual bootstrap":
  "残差ブートストラップ"
"Draws":
  "回数"
"Standardised residuals with a smoother, correlogram with its 95% band, and Ljung-Box test with its 5% level. Below, the residuals against a normal sample.":
  "標準化残差と平滑曲線、コレログラムと 95% 区間、Ljung-Box 検定と 5% 水準。下段は残差と正規分布の比較。"
"The curve refitted without each year, and to up to 200 residual bootstraps.":
  "各年を除いて再推定した曲線と、最大 200 回の残差ブートストラップで再推定した曲線。"
"The residual bootstrap's estimates. The end bars hold all that lie beyond.":
  "残差ブートストラップの推定値。両端の棒はその外側の値をすべて含む。"
"Refits":
  "再推定"
"F at age of the fleets with the highest F, and what any cuts leave of it.":
  "F の高い漁業の年齢別 F と、削減後の F。"
"The future without cuts and without recruitment noise.":
  "削減も加入変動もない場合の将来。"
"Current catch":
  "現状の漁獲量"
"Peak F − {cut}":
  "最大 F − {cut}"
"Catch not supplied":
  "漁獲量を満たせない"
"Replacement lines with today's selectivity. Each meets the curve at its equilibrium.":
  "現状の選択率での置換線。各線は平衡点で曲線と交わる。"
"Stock-recruit curve":
  "再生産曲線"
"Each period's mean F at age.":
  "各期間の年齢別平均 F。"
"Projected, β = {beta}":
  "将来予測、β = {beta}"
"The best fit of each curve by least squares (L2) and least absolute values (L1). Where there are regimes, the first is solid.":
  "最小二乗法 (L2) と最小絶対値法 (L1) による各曲線の最良の当てはめ。レジームがある場合は最初のものを実線で示す。"
"Enlarged":
  "拡大図"
"{loss}, with regimes":
  "{loss}、レジームあり"
"Above the target (%)":
  "目標を上回る確率 (%)"
"Catch against risk and stability, up to the year of the goals. Each point is a β.":
  "目標の判定年までの漁獲量とリスク・安定性の関係。各点は一つの β を表す。"
"The rules searched, with each measure at its worst truth.":
  "探索した規則。各指標は最も悪い真のシナリオでの値。"
"Beaten":
  "他に劣る"
"Unbeaten under all truths":
  "すべての真のシナリオで劣らない"
"Unbeaten at the worst truth":
  "最悪の真のシナリオで劣らない"
"Basic rule":
  "基本規則"
"SSB (% of unfished)":
  "親魚量 (漁獲なしに対する %)"
"Equilibrium yield and SSB for each steepness. The dots mark MSY.":
  "各スティープネスでの平衡漁獲量と親魚量。点は MSY を示す。"
"Likelihood profiles with their 95% level, and any simulated estimates of steepness (median and 80% range).":
  "尤度プロファイルと 95% 水準、およびシミュレーションによるスティープネスの推定値 (中央値と 80% 範囲)。"
"Recruitment, with each period's mean and its ratio to the mean of all years.":
  "加入量と各期間の平均、および全期間の平均に対するその比。"
"SSB / dynamic B0":
  "親魚量 / 動的 B0"
"The rule's selectivity (per year)":
  "規則の選択率 (年あたり)"
"The MSE by β and year":
  "β 別・年別の MSE の結果"
"{truth} is true and {assumed} is assumed":
  "真は {truth}、想定は {assumed}"
"{scenario}: each β at a glance. SSB and catch are means.":
  "{scenario}: β 別の要約。親魚量と漁獲量は平均値。"
"Above the limit (%)":
  "限界を上回る確率 (%)"
"The last assessed SSB is {ssb} of SBmsy, the last catch {catch} of MSY, and current F {f} of Fmsy.":
  "最終年の親魚量は SBmsy の {ssb} 倍、最終年の漁獲量は MSY の {catch} 倍、現状の F は Fmsy の {f} 倍である。"
"Fmsy at ages {ages} is {values}.":
  "{ages} 歳の Fmsy は {values} である。"
"{scenario}: the basic rule at β = {beta}, by period, ± Monte Carlo standard errors. Changes are in the catch, and the first step is that into the period.":
  "{scenario}: β = {beta} の基本規則の期間別の成績 ± モンテカルロ標準誤差。変動は漁獲量のもので、初年の変化はその期間に入るときの変化である。"
"{scenario}: the rules from {first} to {last}, on the same random numbers. FRA's category runs from 0, which misses the target, to 3, which is as good as the basic rule at β 0.8 on both the target and the limit.":
  "{scenario}: 同じ乱数による {first} 年から {last} 年までの各規則の成績。水産研究・教育機構のカテゴリーは、目標に届かない 0 から、目標と限界の両方で β 0.8 の基本規則と同等以上の 3 まである。"
"A search among rules":
  "規則の探索"
"Up to 25 of the rules that are unbeaten when each measure is taken at its worst truth. Those that meet the goals under every truth are bold, and come first.":
  "各指標を最も悪い真のシナリオで見たときに他に劣らない規則 (最大 25 件)。すべての真のシナリオで目標を満たすものを太字で先に示す。"
"Category":
  "カテゴリー"
"{scenario}: the rules in the MSE under each truth. Mean catch ({unit}) / above the target in {last} (%) / ever below the limit (%).":
  "{scenario}: 各真のシナリオでの MSE における規則の成績。平均漁獲量 ({unit}) / {last} 年に目標を上回る確率 (%) / 一度でも限界を下回る確率 (%)。"
"Cuts F below ({unit})":
  "F を下げ始める親魚量 ({unit})"
"Catch band (± %)":
  "漁獲量の変動幅 (± %)"
"Risk and other rules":
  "リスクと代替規則"
"Risk":
  "リスク"
"Current F per year, by fleet and age.":
  "漁業別・年齢別の現状の F (年あたり)。"
"random deviations around its regimes":
  "レジームの平均のまわりのランダムな偏差"
"The basic rule at β {standard} has only a {chance} chance of reaching the target. The categories set each rule against it, so a high one does not mean that a rule is safe.":
  "β {standard} の基本規則が目標に達する確率は {chance} しかない。カテゴリーはこれとの比較なので、高くても規則が安全とは限らない。"
"Under the rule {rule} the stock could not always supply the catch: in up to {share} of replicates it was capped at 99% of what could be taken.":
  "規則 {rule} では資源が漁獲量をまかなえないことがあった。最大 {share} の繰り返しで、漁獲量を漁獲可能な量の 99% に抑えた。"
"Reference points and the rule have a selectivity of their own. Its multiple of 1 leaves the same SPR as current F, which applies until the rule starts.":
  "管理基準値と規則は独自の選択率を用いる。その 1 倍は現状の F と同じ SPR を残す。規則の開始までは現状の F を適用する。"
"The points named hatchery have {count} hatchery fish among each year's recruits, in the unit of numbers. All others are those of wild fish alone.":
  "hatchery と名の付く基準値では、毎年の加入に {count} (尾数の単位) の放流魚を加える。その他はすべて天然魚のみの値である。"
"{count} rules were run through the MSE under these truths: {truths}. {unbeaten} are beaten by no other on catch, its yearly change and the years below the limit under every truth at once, and {at_worst} when each measure is taken at its worst truth.":
  "{count} 通りの規則を次の真のシナリオで MSE にかけた: {truths}。漁獲量、その年変動、限界を下回る年の割合について、すべての真のシナリオで同時に他に劣らない規則は {unbeaten} 通り、各指標を最も悪い真のシナリオで見た場合は {at_worst} 通りである。"
"The input has no life history, so only likelihoods and mean recruits are given.":
  "入力に生活史がないため、尤度と平均加入量のみを示す。"
"The steepness of a series can only be profiled with `steepness.spr0`.":
  "時系列だけの入力でスティープネスのプロファイルを求めるには `steepness.spr0` が必要である。"
"Control rule":
  "管理規則"
"At an SSB of {ssb}":
  "親魚量 {ssb} のとき"
"Likelihood regions for b and the recruits at the median SSB, with sd and ρ profiled out. The cross is the estimate. A region that runs off the side leaves b undetermined that way.":
  "b と親魚量の中央値での加入量についての尤度領域。sd と ρ はプロファイルした。× は推定値。領域が図の端に達する側では b は定まらない。"
"The catch at age {age} holds all older fish. From that age on, the catch comes from numbers and F.":
  "{age}歳の漁獲尾数はそれより高齢の魚をすべて含む。この年齢以上の漁獲尾数は資源尾数とFから求めた。"
"{source} has one set of values for all years. It is used for {years}.":
  "{source} には全年共通の値が1組だけある。これを{years}年に使った。"
"The numbers at age are too noisy to show whether the oldest age is a plus group. `assessment.plus_group` is taken as {answer}; set it if that is wrong.":
  "年齢別資源尾数のばらつきが大きく、最高齢がプラスグループかどうか判別できない。`assessment.plus_group` は {answer} とした。誤りであれば指定すること。"
"The landings are {share} of the catch that numbers and F give. The rest is taken for discards, and is part of every catch here.":
  "水揚げは、資源尾数とFから求めた漁獲の{share}である。残りは投棄とみなし、ここでの漁獲量にはすべて含めている。"
"{source} holds only the landings, as numbers and F show. The discards were added.":
  "資源尾数とFから見て、{source} は水揚げのみである。投棄を加えた。"
"The discards have no weights, and take the landings'.":
  "投棄魚の体重がないため、水揚げ物の体重を使った。"
"{source} has more columns than its ages {ages}; the last ones were ignored.":
  "{source} には年齢{ages}より多くの列がある。末尾の列は無視した。"
"The FLStock has no values in {slots}. Unless `assessment.f_before_spawning` and `assessment.m_before_spawning` give them, they are taken as 0.":
  "FLStockの {slots} に値がない。`assessment.f_before_spawning` と `assessment.m_before_spawning` で指定しない限り、0とする。"
"Not used, as `use.index` leaves these indices out: {names}.":
  "`use.index` で除かれている指標のため使っていない: {names}。"
"The VPA has `ssb.lag` = 1, so it lists each SSB under the following year. Here SSB stays in the year of its numbers at age, and the recruits are paired with it by their age alone.":
  "このVPAは `ssb.lag` = 1 のため、親魚量を翌年の欄に載せている。ここでは親魚量を年齢別資源尾数と同じ年に置き、加入量とは加入年齢だけで対応させている。"
"The VPA has `p.pope` = {time}, but fishref takes Pope's catch at mid-year. Past catches are the file's; future catches, MSY and the ABC are those at mid-year.":
  "このVPAは `p.pope` = {time} であるが、fishrefはPopeの式の漁獲を年の中央とする。過去の漁獲量はファイルの値であるが、将来の漁獲量、MSY、ABCは年の中央で漁獲した場合の値である。"
"Not used, as they are no part of the assessment that was read: {names}.":
  "読み込んだ資源評価の一部ではないため使っていない: {names}。"
"{source} was read although its name marks it as old or spare: there is no other assessment here.":
  "{source} は名前から旧版または予備とみられるが、ほかに資源評価がないため読み込んだ。"
"{other} has other numbers at age than {source}, but lacks tables that an assessment needs. Check that the right one was read.":
  "{other} の年齢別資源尾数は {source} と異なるが、資源評価に必要な表がそろっていない。正しい方が読み込まれたか確認すること。"
"Mature fish have a weight of 0 in {years}. They are given that age's mean in the three nearest years.":
  "{years}年に成熟魚の体重が0である。最も近い3年間の同じ年齢の平均を与えた。"
"Mature fish have a weight of 0 in {years}, which lowers SSB by up to {lost}.":
  "{years}年に成熟魚の体重が0のため、親魚量が最大{lost}小さくなっている。"
"The file's own SSB is {factor} times that of the tables in every year. It may count females only, or be taken after some M; `assessment.m_before_spawning` sets that. The tables' SSB is used.":
  "ファイル記載の親魚量は、どの年も表から求めた値の{factor}倍である。雌のみの値か、自然死亡の一部を経た時点の値かもしれない。後者は `assessment.m_before_spawning` で指定できる。表から求めた親魚量を使った。"
"The youngest fish have no F in {year}, and take the mean of the three years before.":
  "{year}年の最若齢のFがないため、直前3年間の平均を使った。"
"Not used, as they are copies of the assessment that was read: {names}.":
  "読み込んだ資源評価の複製のため使っていない: {names}。"
"Not used, as they are marked as old, retrospective or spare: {names}.":
  "旧版、レトロスペクティブ解析または予備と示されているため使っていない: {names}。"
"Not used, as another table of the same quantity has a plainer name or lies nearer to the estimates: {names}.":
  "同じ量の表で、名前がより明確なもの、または推定値により近い場所のものがあるため使っていない: {names}。"
"F starts at age {age}, but younger fish are caught. Their F comes from the catch at age, or else from their cohorts.":
  "Fは{age}歳からであるが、それより若い魚も漁獲されている。そのFは年齢別漁獲尾数から、なければコホートの減少から求めた。"
"The catch starts at age {age}, but younger fish have an F. Their catch comes from the catch equation.":
  "漁獲尾数は{age}歳からであるが、それより若い魚にもFがある。その漁獲尾数は漁獲方程式から求めた。"
"The report has no DEFINITIONS, so every fleet is taken for a directed one. If one is a bycatch fleet or a predator, MSY and the ABC are wrong.":
  "レポートに DEFINITIONS がないため、すべての漁業を対象漁業とみなす。混獲漁業や捕食者が含まれていれば、MSY と ABC は正しくない。"
"The model's years are numbered, and not calendar years. If they are quarters, every age, rate and catch here is per quarter, including MSY and the ABC.":
  "モデルの年は通し番号で、暦年ではない。四半期であれば、ここでの年齢・率・漁獲量は、MSY と ABC も含めてすべて四半期あたりである。"
"Unless the stock file sets it, current F leaves the same SPR as the F of {years}.":
  "資源ファイルで指定しない限り、現状の F は {years} 年の F と同じ SPR を与える。"
"No directed fleet has a catch in any year, so there is no current F and the benchmarks' F, if any, stands for it. It is not applied before the rule starts, unless `projection.fixed_f` says so.":
  "対象漁業の漁獲がどの年にもないため現状の F はなく、管理基準値計算の F があればそれで代用する。`projection.fixed_f` で指定しない限り、規則の開始前には適用しない。"
"{idle} has no directed catch, so the fishery is taken to stay closed until the rule starts. `projection.fixed_f` or `f_current_years` opens it. Current F, of which other F are multiples, leaves the same SPR as the F of {years}.":
  "{idle} 年は対象漁業の漁獲がないため、規則の開始まで禁漁が続くものとする。`projection.fixed_f` または `f_current_years` を指定すれば漁獲が行われる。F の倍率の基準となる現状の F は、{years} 年の F と同じ SPR を与える。"
"{idle} has no directed catch. Current F leaves the same SPR as the F of {years}, and applies until the rule starts. If the fishery is closed, set `projection.fixed_f` to 0 in those years.":
  "{idle} 年は対象漁業の漁獲がない。現状の F は {years} 年の F と同じ SPR を与え、規則の開始まで適用される。禁漁中であれば、それらの年の `projection.fixed_f` を 0 にする。"
"Unless the stock file names other years, biology and selectivity are those of the model's benchmarks.":
  "資源ファイルで別の年を指定しない限り、生物特性と選択率はモデルの管理基準値計算のものを用いる。"
"`assessment.years` leaves out years that the model's benchmarks may rest on, so its B0 and MSY are not compared. Unless the stock file names other years, biology is that of {life} and selectivity that of {years}.":
  "モデルの管理基準値計算に使われた可能性のある年が `assessment.years` で除かれているため、モデルの B0 と MSY とは比較しない。資源ファイルで別の年を指定しない限り、生物特性は {life} 年、選択率は {years} 年のものを用いる。"
"The report stores no biology for benchmarks. Unless the stock file names other years, biology is that of {life} and selectivity that of {years}.":
  "レポートに管理基準値計算の生物特性がない。資源ファイルで別の年を指定しない限り、生物特性は {life} 年、選択率は {years} 年のものを用いる。"
"SSB in {year} differs from the model's forecast by {gap}. The forecast's weights and fecundity need not be those of the benchmarks.":
  "{year} 年の親魚量はモデルの将来予測と {gap} 異なる。将来予測の体重と産卵量は、管理基準値計算のものと同じとは限らない。"
"The model's printed MSY of {printed} is the catch at a proxy for Fmsy, and not the highest dead catch, so MSY and SBmsy are not compared with it.":
  "モデルが出力した MSY {printed} は Fmsy の代替値での漁獲量であり、最大の漁獲死亡量ではないため、MSY と SBmsy はこれと比較しない。"
"{names}: the report prints none to compare with.":
  "{names}：比較できる値がレポートにない。"
"Fishing changes the mix of morphs within an age. The projections count fish by what they are worth in unfished ones, which is {start} for the first year's spawners. This is exact in equilibrium at the benchmarks' F. At 0.5 and 1.5 times that F, SSB per recruit is within {spr} of the unpooled model's, and yield per recruit within {ypr}.":
  "漁獲により同じ年齢内の成長群の構成が変わる。将来予測では尾数を漁獲のない場合の個体に換算して数え、初年の親魚の換算率は {start} である。これは管理基準値計算の F での平衡状態では正確である。その 0.5 倍と 1.5 倍の F では、まとめる前のモデルとの差は加入量あたり親魚量で {spr} 以内、加入量あたり漁獲量で {ypr} 以内である。"
"The report has no stock-recruit parameters in a section PARAMETERS, so there is no scenario `assessment`. The fitted curves are used.":
  "レポートの PARAMETERS に再生産関係のパラメータがないため、シナリオ `assessment` はない。当てはめた曲線を用いる。"
"The report has no section SPAWN_RECRUIT to name its stock-recruit function, so there is no scenario `assessment`. The fitted curves are used.":
  "再生産関係の種類を示す SPAWN_RECRUIT がレポートにないため、シナリオ `assessment` はない。当てはめた曲線を用いる。"
"In the assessed years the model expects {low} to {high} times that curve's recruits.":
  "評価期間中にモデルが期待する加入量は、その曲線の {low}～{high} 倍である。"
"Steepness varies, so it is recovered from the model's benchmarks.":
  "スティープネスが変動するため、モデルの管理基準値から逆算した。"
"The model lets {names} vary over time, but the report gives no value for its benchmarks. The scenario `assessment` has the base value, so its B0, MSY and ABC may be far from those of recent years. Run Stock Synthesis with benchmarks, or give a scenario its own `parameters`.":
  "モデルでは {names} が時間変化するが、管理基準値計算での値がレポートにない。シナリオ `assessment` は基本値を用いるため、その B0、MSY、ABC は近年のものと大きく異なる可能性がある。管理基準値計算を有効にして Stock Synthesis を実行するか、シナリオに `parameters` を指定する。"
"The {curve} curve cannot be fitted, so it is not bootstrapped and its runs hold recruitment noise alone.":
  "{curve} 曲線は当てはめができないためブートストラップは行わず、その試行は加入変動のみを含む。"
"{fleets} keeps its fixed F under both controls. Its bycatch is part of the catch.":
  "{fleets} はどちらの管理でも F を一定に保つ。その混獲は漁獲量に含まれる。"
"In {years} the bycatch alone can exceed `projection.fixed_catch`. Its F cannot be cut, so the directed fleets then close and the mean catch is higher than asked, up to {catch}.":
  "{years} 年は混獲だけで `projection.fixed_catch` を超えることがある。混獲の F は削減できないため、その場合は対象漁業を禁漁としても平均漁獲量が指定値を上回り、最大で {catch} になる。"
"`biology.f_current` is the F of the directed fleets. The fixed F of the bycatch comes on top of it, so leave that out.":
  "`biology.f_current` は対象漁業の F である。混獲の一定の F はこれに加算されるため、含めずに指定する。"
"The fishery is closed, so until then directed F is 0 in place of current F, except where the stock file fixes a catch or an F.":
  "禁漁中のため、それまでの対象漁業の F は現状の F ではなく 0 とする。ただし資源ファイルで漁獲量または F を固定した年を除く。"
"Mohn's ρ of the VPA's SSB is {rho}.":
  "VPA の親魚量の Mohn の ρ は {rho} である。"
"Each new year moves the recent SSB the same way, so today's is likely out too. Look for unreported catch or a change in M or catchability, or try `assessment.vpa.ridge: choose`.":
  "年を加えるたびに最近の親魚量が同じ向きに修正されるため、現在の値もずれている可能性が高い。未報告の漁獲や M・漁具能率の変化を調べるか、`assessment.vpa.ridge: choose` を試すこと。"
"An F of the VPA's last year has run above 10 or down to 0, so it is no estimate. Current F rests on it. Set a `ridge`, or choose a `last_f` with fewer parameters.":
  "VPA の最終年の F が 10 を超えるか 0 に達しており、推定値とはいえない。現状の F はこれに基づく。`ridge` を設定するか、パラメータの少ない `last_f` を選ぶこと。"
"The indices do not settle all of the VPA's free Fs: very different values fit as well. Set a `ridge`, or choose a `last_f` with fewer parameters.":
  "指標値からは VPA の自由な F のすべては定まらず、大きく異なる値でも同程度に当てはまる。`ridge` を設定するか、パラメータの少ない `last_f` を選ぶこと。"
"The VPA's search stopped short of an optimum. Try another `start`.":
  "VPA の探索は最適解に達する前に止まった。別の `start` を試すこと。"
"The stored λ of {stored} was added to the misfit. As a share it is {share}.":
  "保存された λ の {stored} は残差項に加算する形式であった。割合に直すと {share} である。"
"Numbers and F come from a VPA with `last_f: {method}`, λ {ridge} and these indices: {indices}.":
  "資源尾数と F は、`last_f: {method}`、λ {ridge}、および次の指標値による VPA で推定した: {indices}。"
"The index {name} has a value in {year}, which has no recruits for it to follow. It is left out, as in the stored fit.":
  "指標 {name} には {year} 年の値があるが、その年には対応する加入量がない。保存された推定と同様に除外した。"
"The VPA gives the input's own numbers, to one part in {parts} or better.":
  "VPA は入力にある資源尾数を {parts} 分の 1 以内の差で再現した。"
"The VPA's numbers differ from the input's own by up to {worst} (median {median}). The VPA's are used.":
  "VPA の資源尾数は入力にある値と最大 {worst} (中央値 {median}) 異なる。VPA の値を用いる。"
"Projected means and 90% bands, without and with the assessment's error.":
  "資源評価の誤差を含まない場合と含む場合の将来予測の平均と 90% 区間。"
"The VPA's estimates with their bootstrap intervals.":
  "VPA の推定値とブートストラップ区間。"
"Each index and its fit; its residuals with 80% and 95% bands; and it against X.":
  "各指標値とその当てはめ、残差と 80%・95% 区間、および X との関係。"
"The likelihood over each free F and the last SSB that follows, with its 95% level.":
  "各自由な F と、それに対応する最終年の親魚量についての尤度、および 95% 水準。"
"Recruitment alone":
  "加入変動のみ"
"With the assessment's error":
  "資源評価の誤差を含む"
"Error in SSB (%)":
  "親魚量の誤差 (%)"
"Error in F (%)":
  "F の誤差 (%)"
"Last year's SSB over today's (%)":
  "前年の推定 / 今年の推定 (%)"
"{scenario}: the error of the manager's VPA under each truth, as medians and 90% bands. On the right, how far the last SSB stood above its revision a year later.":
  "{scenario}: 各真のシナリオにおける管理者の VPA の誤差 (中央値と 90% 区間)。右は、最終年の親魚量が 1 年後の修正値をどれだけ上回っていたか。"
"F summed over ages (per year)":
  "F の年齢合計 (年あたり)"
"Index":
  "指標値"
"Log residual":
  "対数残差"
"The free F":
  "自由な F"
"Mohn's ρ":
  "Mohn の ρ"
"The VPA without its last years.":
  "最近年を除いた VPA。"
"The VPA without each index in turn.":
  "各指標値を順に除いた VPA。"
"The VPA under other M.":
  "M を変えた VPA。"
"Observed":
  "観測値"
"Fitted":
  "予測値"
"The input's own":
  "入力にある値"
"Chosen λ":
  "選ばれた λ"
"F summed over ages":
  "F の年齢合計"
"The VPA":
  "VPA による資源評価"
"The ABC for {year} ({unit}) at β = {beta}.":
  "β = {beta} での {year} 年の ABC ({unit})。"
"Each index is fitted as q X^b. A bold autocorrelation is beyond chance.":
  "各指標値は q X^b として当てはめた。太字の自己相関は偶然の範囲を超える。"
"Mohn's ρ. Above 0, the last year tends to be overestimated.":
  "Mohn の ρ。正であれば最終年が過大推定される傾向にある。"
"Uncertainty":
  "不確実性"
"The truths that hide something from the manager, from the first projected year on.":
  "将来予測の初年以降、管理者の知らないことを含む真のシナリオ。"
"Years":
  "年数"
"Peels":
  "遡及回数"
"M / assumed M":
  "M / 想定した M"
"Unreported catch (%)":
  "未報告の漁獲 (%)"
"Drift in catchability (% a year)":
  "漁具能率の変化 (年あたり %)"
"Power of the indices":
  "指標値のべき指数"
"Those numbers are the manager's own, from a VPA refitted every year. With β above 0, {share} of the fits failed; last year's estimate was then projected in their place.":
  "その資源尾数は、管理者が毎年 VPA で推定し直したものである。β が正の場合、推定の {share} が失敗し、その際は前年の推定値からの予測で代用した。"
"{done} of {count} bootstraps of the kind `{method}` could be fitted. They hold the error in the data alone, and not that in M or in the model.":
  "`{method}` によるブートストラップ {count} 回のうち {done} 回を当てはめられた。含まれるのはデータの誤差のみで、M やモデルの誤差は含まない。"
"Of {asked} peels, {fitted} could be fitted. In {unbounded} of those an F is unbounded, and they do not count towards the ρ of F.":
  "{asked} 回の遡及のうち {fitted} 回を当てはめられた。そのうち {unbounded} 回は F が発散しており、F の ρ には含めない。"
"With a ridge the profile has the penalty in it, and gives no true interval.":
  "リッジを用いるとプロファイルにペナルティが含まれるため、本来の信頼区間にはならない。"
"The VPA cannot be fitted without the index {name}.":
  "指標 {name} を除くと VPA を当てはめられない。"
"The VPA cannot be fitted with {factor} times M.":
  "M を {factor} 倍にすると VPA を当てはめられない。"
"{count} bootstraps of the VPA were each projected 100 times, from their own numbers and current F and with their own fit of the curve. The rule and its thresholds stay as adopted.":
  "VPA のブートストラップ {count} 回のそれぞれについて、その資源尾数、現状の F、再推定した再生産曲線から 100 回の将来予測を行った。規則とその基準値は採用したものに固定した。"
"In {years} the catch at age {age} is blank although that age has a weight. The VPA takes the age before for the plus group. If not, fill it in.":
  "{years} 年は {age} 歳の体重があるのに漁獲尾数が空欄である。VPA はその一つ下の年齢をプラスグループとみなす。そうでなければ値を入れること。"
"The index {name} is 0 in {years}. Its log is fitted, so those are left out.":
  "指標 {name} は {years} 年に 0 である。対数を当てはめるため、これらは除外した。"
"The last year's F follows years that end in {year}. If a year was added, move `recent_years` on.":
  "最終年の F は {year} 年までの年に従う。年を追加したのであれば `recent_years` を進めること。"
"The categories set each rule against the basic rule at β {standard}, and at β {even}, the largest up to 3 with a 50% chance of reaching the target.":
  "カテゴリーは、各規則を β {standard} の基本規則、および目標達成確率が 50% 以上となる最大の β (3 まで) である {even} の基本規則と比べたものである。"
"The rule rests on points with hatchery fish, but the projection does not release the same. Set `projection.hatchery_recruits`, or the ABC may be too high.":
  "規則は放流魚を含む基準値に基づくが、将来予測では同じ放流を行っていない。`projection.hatchery_recruits` を設定しないと ABC が過大になりうる。"
"The folder vpa_inputs cannot hold frasyr's `{name}` as given, so it would not give this fit again.":
  "フォルダ vpa_inputs には frasyr の `{name}` をそのまま保存できないため、同じ推定は再現されない。"
"In {count} bootstraps an F of the last year ran above 10 or to 0. Their numbers count, but the recent F's interval says little. A `ridge` would steady it.":
  "{count} 回のブートストラップで最終年の F が 10 を超えるか 0 に達した。その資源尾数は集計に含むが、最近の F の区間はあまり意味をもたない。`ridge` で安定させられる。"
"{scenario}: with the assessment's error the mean ABC is {times} times that without, because the bootstraps lean to one side of the estimate. Use them for the width of the interval, and not as a better ABC.":
  "{scenario}: 資源評価の誤差を含めた ABC の平均は、含めない場合の {times} 倍である。ブートストラップが推定値の片側に偏っているためである。区間の幅を知るために使い、より良い ABC とはみなさないこと。"
"Highest yearly risk":
  "年別リスクの最大値"
"The break of the segmented regression":
  "折れ線回帰の折れ点"
"The lowest assessed SSB":
  "評価期間の最低親魚量"
"The lowest SSB that gave a large year class":
  "大きな年級群を生んだ最低の親魚量"
"The data show no fall in recruitment.":
  "データに加入量の低下は見られない。"
"The data show no plateau.":
  "データに加入量の頭打ちは見られない。"
"Given in the stock file":
  "資源ファイルで指定"
"None: the risk of SSB below Blim is too high even without fishing":
  "なし：漁獲がなくても親魚量が Blim を下回るリスクが高すぎる"
"None: no F searched brings the stock this low":
  "なし：探索したどの F でも資源はこの水準まで下がらない"
"None: there is no Fmsy":
  "なし：Fmsy がない"
"Fp05, which is lower than the F from the yield curve":
  "Fp05（漁獲量曲線から求めた F より低いため）"
"Median landings are 95% of their largest":
  "水揚量の中央値が最大値の95%となる F"
"None: landings never fall that far":
  "なし：水揚量はそこまで下がらない"
"The constant F with the largest median landings":
  "水揚量の中央値を最大にする一定の F"
"None: median landings have no peak":
  "なし：水揚量の中央値に極大がない"
"A 5% risk of SSB below Blim at a constant F":
  "一定の F のもとで親魚量が Blim を下回るリスクが5%"
"Median landings are 95% of those at Fmsy":
  "水揚量の中央値が Fmsy での値の95%となる F"
"Median landings at Fmsy":
  "Fmsy での水揚量の中央値"
"A 5% risk of SSB below Blim under the advice rule":
  "勧告規則のもとで親魚量が Blim を下回るリスクが5%"
"A 50% risk of SSB below Blim, on a hockey stick broken at Blim":
  "Blim で折れるホッケー・スティックで、親魚量が Blim を下回るリスクが50%"
"The 5th percentile of SSB at Fmsy, after five years at or below":
  "Fmsy での親魚量の5パーセンタイル（F が5年間 Fmsy 以下のため）"
"Blim × exp(1.645 σ)":
  "Blim × exp(1.645 σ)"
"Catch, recruitment, F and SSB, with the reference points.":
  "漁獲量、加入量、F、親魚量と管理基準値。"
"Long-term landings and SSB against F, as medians with 90% bands, and the risk of SSB below Blim. The thin line is a risk of 5%.":
  "F に対する長期の水揚量と親魚量（中央値と90%区間）、および親魚量が Blim を下回るリスク。細線はリスク5%。"
"Risk of SSB below Blim (%)":
  "親魚量が Blim を下回るリスク（%）"
"The candidates for Blim among the pairs of SSB and recruits.":
  "親魚量と加入量の関係と、Blim の候補。"
"The advice rule's future: means with 90% bands, and the yearly risk.":
  "勧告規則のもとでの将来予測：平均値と90%区間、および年別のリスク。"
"The same in the MSE, with the truth {truth}.":
  "MSE での同じ図（真のシナリオ：{truth}）。"
"Landings":
  "水揚量"
"Discards":
  "投棄量"
"With the advice rule":
  "勧告規則あり"
"The rule at {f}":
  "{f} での規則"
" (taken)":
  "（採用）"
"Constant F":
  "一定の F"
"Fmsy range":
  "Fmsy の範囲"
"F (ages {first}–{last})":
  "F（{first}～{last}歳）"
"MSY approach":
  "MSY アプローチ"
"Fmsy lower × SSB / MSY Btrigger":
  "Fmsy lower × 親魚量 / MSY Btrigger"
"Fmsy upper × SSB / MSY Btrigger":
  "Fmsy upper × 親魚量 / MSY Btrigger"
"No fishing":
  "漁獲なし"
"Status quo F":
  "現状の F"
"assessed":
  "資源評価"
"current F":
  "現状の F"
"catch given":
  "漁獲量を指定"
"F given":
  "F を指定"
"geometric mean":
  "幾何平均"
"In the MSE the highest yearly risk of SSB below Blim in {first}–{last} is {risk}%, with the truth {truth}.":
  "MSE では、{first}～{last}年に親魚量が Blim を下回る年別リスクの最大値は{risk}%である（真のシナリオ：{truth}）。"
"The highest yearly risk of SSB below Blim in each period, ± Monte Carlo standard errors. Orange is above 5%.":
  "各期間に親魚量が Blim を下回る年別リスクの最大値 ± モンテカルロ標準誤差。橙色は5%超。"
"The rule gives no catch, because there is no Fmsy. The other catch scenarios stand.":
  "Fmsy がないため、規則による漁獲量は得られない。その他の漁獲シナリオは有効である。"
"Under the MSY approach, the advice rule gives a catch of {catch} {unit} in {year}, at an F of {f}.":
  "MSY アプローチの勧告規則による{year}年の漁獲量は {catch} {unit}（F = {f}）である。"
"Blim is {blim}, Bpa {bpa} and MSY Btrigger {msy_btrigger} {unit}.":
  "Blim は {blim}、Bpa は {bpa}、MSY Btrigger は {msy_btrigger} {unit}である。"
"Fmsy is {fmsy}, with a range of {fmsy_lower} to {fmsy_upper}; Fpa is {fpa} and Flim {flim}.":
  "Fmsy は {fmsy}（範囲 {fmsy_lower}～{fmsy_upper}）、Fpa は {fpa}、Flim は {flim} である。"
"The rule was not tested in an MSE, so its risk from a wrong model is not known.":
  "この規則は MSE で検証していないため、モデルが誤っていた場合のリスクは不明である。"
"That is within ICES's 5%.":
  "これは ICES の基準である5%以内である。"
"That is above ICES's 5%.":
  "これは ICES の基準である5%を超える。"
"If discarding stays as in recent years, {landings} {unit} of it is landed.":
  "投棄が近年と同様であれば、このうち {landings} {unit}が水揚げされる。"
"F is below Fmsy because SSB is then below MSY Btrigger.":
  "この年の親魚量が MSY Btrigger を下回るため、F は Fmsy より低い。"
"Do not use this catch before the failed checks are explained.":
  "不合格の点検項目の理由が説明されるまで、この漁獲量を用いてはならない。"
"SSB in {year} is {ssb} {unit}, above MSY Btrigger.":
  "{year}年の親魚量は {ssb} {unit}で、MSY Btrigger を上回る。"
"Advice.":
  "勧告。"
"Reference points.":
  "管理基準値。"
"Catch scenarios and status":
  "漁獲シナリオと資源状態"
"What the catch scenarios assume, at the mean weights, maturity, M and selectivity.":
  "漁獲シナリオの仮定。体重、成熟率、M、選択率は平均値。"
"Catch scenarios for {year}. The change in SSB is from {year} to {later}, and the rows named for an SSB reach it in {later}.":
  "{year}年の漁獲シナリオ。親魚量の変化は{year}年から{later}年まで。親魚量を名に持つ行は、{later}年にその水準となる。"
"F and SSB over each point. Orange marks F above it, or SSB below it.":
  "各基準値に対する F と親魚量の比。橙色は、F が基準値を上回るか、親魚量が下回ることを示す。"
"ICES's reference points ± their Monte Carlo standard errors.":
  "ICES の管理基準値 ± モンテカルロ標準誤差。"
"The choice of Blim":
  "Blim の選択"
"The candidates for Blim. The one taken is bold, and the choice belongs to the experts.":
  "Blim の候補。太字を採用した。選択は専門家が行うべきものである。"
"Rule's F":
  "規則の F"
"The risk of the advice rule":
  "勧告規則のリスク"
"In the MSE":
  "MSE での結果"
"The stock follows one recruitment model, the truth, while the manager forecasts from the adopted one. Every truth is scored against the same Blim.":
  "資源は真のシナリオの再生産関係に従い、管理者は採用したモデルで予測する。どの真のシナリオも同じ Blim で評価する。"
"The assessment by year, and per recruit":
  "年別の資源評価結果と加入量あたり解析"
"Summary of the assessment.":
  "資源評価の要約。"
"Even without fishing SSB stays below Blim in {year}, so ICES would advise no catch.":
  "漁獲がなくても{year}年の親魚量は Blim を下回るため、ICES であれば漁獲ゼロを勧告する。"
"That leaves SSB below Blim in {year}, so ICES would advise no more than the {catch} {unit} that brings it back.":
  "この場合{year}年の親魚量は Blim を下回るため、ICES であれば、Blim まで回復させる {catch} {unit}以下を勧告する。"
"SSB in {year} is {ssb} {unit}, below MSY Btrigger but above Blim.":
  "{year}年の親魚量は {ssb} {unit}で、MSY Btrigger を下回るが Blim は上回る。"
"SSB in {year} is {ssb} {unit}, below Blim.":
  "{year}年の親魚量は {ssb} {unit}で、Blim を下回る。"
"F in {year} was {f}, at or below the Fmsy of {fmsy}.":
  "{year}年の F は {f} で、Fmsy（{fmsy}）以下であった。"
"F in {year} was {f}, above the Fmsy of {fmsy}.":
  "{year}年の F は {f} で、Fmsy（{fmsy}）を上回った。"
"Basis of F":
  "F の根拠"
"Basis of recruits":
  "加入量の根拠"
"Basis":
  "根拠"
"SSB change (%)":
  "親魚量の変化（%）"
"Advice change (%)":
  "勧告の変化（%）"
"Candidate":
  "候補"
"Remark":
  "備考"
"Risk (%)":
  "リスク（%）"
"The pairs were resampled {count} times, and each replicate follows the curve that fits one resample best. The weights are the shares that each curve won.":
  "親魚量と加入量の組を{count}回再抽出し、各試行はそのうち1回に最もよく当てはまる曲線に従う。重みは各曲線が選ばれた割合である。"
"Break of the segmented regression":
  "折れ線回帰の折れ点"
"Lowest SSB":
  "最低親魚量"
"Lowest SSB with a large year class":
  "大きな年級群を生んだ最低親魚量"
"As given":
  "指定値"
"In the MSE with the truth {truth}, the yearly risk of SSB below Blim reaches {risk} in {first}-{last}. ICES takes 5% for precautionary, so consider a lower F.":
  "MSE で真のシナリオが {truth} のとき、親魚量が Blim を下回る年別リスクは{first}～{last}年に {risk} に達する。ICES は5%以下を予防的とするので、より低い F を検討すること。"
"Each F was run for {years} years in {replicates} replicates, and the last {pooled} years were pooled.":
  "各 F について{years}年間の計算を{replicates}回行い、最後の{pooled}年をまとめて集計した。"
"F is Fbar, the mean over ages {first} to {last}.":
  "F は Fbar（{first}～{last}歳の平均）である。"
"The input does not say which ages its Fbar covers, so ages {first} to {last} are taken, which hold most of the catch. Set `ices.fbar_ages` before comparing any F with published ones.":
  "入力に Fbar の年齢範囲がないため、漁獲の大半を占める{first}～{last}歳を用いた。公表値と F を比べる前に `ices.fbar_ages` を指定すること。"
"Stock Synthesis's dead discards and bycatch are not kept apart, so they count as landings and follow Fbar. If they are large, Fmsy and the landings are too high.":
  "Stock Synthesis の投棄死亡と混獲は分離していないため、水揚量に含まれ、Fbar に比例する。これらが多い場合、Fmsy と水揚量は過大になる。"
"Weights, maturity and M are drawn from {years}.":
  "体重、成熟率、M は{years}年から抽出する。"
"Selectivity and the landed share are drawn from {years}.":
  "選択率と水揚げ割合は{years}年から抽出する。"
"The advice error has an sd of {sd} and a ρ of {rho}.":
  "勧告誤差の標準偏差は {sd}、ρ は {rho} である。"
"Blim was not given, so the method `{method}` was taken, which gives {ssb}. The candidates run from {low} to {high}, and the choice belongs to the experts: set `ices.blim`.":
  "Blim の指定がないため、方法 `{method}` による {ssb} を用いた。候補は {low}～{high} であり、選択は専門家が行うべきものである。`ices.blim` を指定すること。"
"There is no Fmsy, and so no advice by the rule; the table of points says why. Check `ices.blim` and `recruitment.years`, or give `ices.fmsy`.":
  "Fmsy がないため、規則による勧告はない。理由は管理基準値の表に示す。`ices.blim` と `recruitment.years` を確認するか、`ices.fmsy` を指定すること。"
"`ices.fmsy` is not shown to be precautionary here: compare it with Fp05.":
  "`ices.fmsy` が予防的であることは、ここでは示されていない。Fp05 と比べること。"
"Fpa is above Flim. That can happen, because Fpa has the advice rule's protection and Flim has none.":
  "Fpa が Flim を上回っている。Fpa には勧告規則の保護が働き、Flim には働かないため、これは起こりうる。"
"The input has no discards, so all of the catch counts as landings.":
  "入力に投棄がないため、漁獲はすべて水揚げとみなす。"
"The segmented regression's break lies at an end of the data, so it is no estimate of where recruitment is impaired. Consider another `ices.blim`.":
  "折れ線回帰の折れ点がデータの端にあるため、加入が損なわれる水準の推定にはならない。別の `ices.blim` を検討すること。"
"The Monte Carlo error of Fmsy is {share}. Raise `reference_points.replicates`.":
  "Fmsy のモンテカルロ誤差は {share} である。`reference_points.replicates` を増やすこと。"
"The point does not exist.":
  "この基準値は存在しない。"
"SSB cannot reach this level in time, even without fishing.":
  "漁獲がなくても、親魚量は期限までにこの水準に届かない。"
"No F brings SSB this low in one year.":
  "どの F でも、親魚量は1年でここまで下がらない。"
"Recruits that are not known yet are the geometric mean of {years}.":
  "未知の加入量は{years}年の幾何平均とした。"
"The rule's catch leaves SSB below Blim in {year}. ICES then advises no more than the catch that brings it back to Blim, which is {catch}.":
  "規則による漁獲量では、{year}年の親魚量が Blim を下回る。この場合 ICES は、Blim まで回復させる漁獲量（{catch}）以下を勧告する。"
"In the catch scenarios the stock cannot supply `projection.fixed_catch` in {years}, so 99% of what could be taken was taken. Check its unit.":
  "漁獲シナリオでは、{years}年の `projection.fixed_catch` を資源がまかなえないため、獲りうる量の99%を漁獲とした。単位を確認すること。"
"The catch scenarios have no limit on the change in catch, and no carry-over.":
  "漁獲シナリオには、漁獲量の変動制限も繰越もない。"
"`ices.previous_advice` is not given, so the change in advice is from the catch assumed for {year}.":
  "`ices.previous_advice` の指定がないため、勧告の変化は{year}年に仮定した漁獲量からの変化である。"
"That is beyond the data. Check `ices.blim` and `ices.btrigger`.":
  "これはデータの範囲外である。`ices.blim` と `ices.btrigger` を確認すること。"
